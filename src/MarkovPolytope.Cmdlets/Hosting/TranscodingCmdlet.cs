using System.Management.Automation;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Disk;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet that streams each file into another.</summary>
public abstract class TranscodingCmdlet : FileCmdlet
{
    private protected const string Extension = ".aifv";

    private const int BufferSize = 1 << 20;

    private readonly Destinations destinations;
    private bool isDestinationGiven;

    private protected TranscodingCmdlet() => destinations = new Destinations(this);

    // PowerShell runs a script block for each input only if the parameter can take input.
    [Parameter(Position = 1, ValueFromPipelineByPropertyName = true)]
    [EvaluatedPath]
    [ValidateNotNullOrEmpty]
    public string? DestinationPath { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected abstract bool Compresses { get; }

    // An input's own DestinationPath is ignored: in the result of Compress-AifvFile it is the file to expand.
    protected override void BeginProcessing() =>
        isDestinationGiven = MyInvocation.BoundParameters.ContainsKey(nameof(DestinationPath));

    private protected override void ProcessFile(string source)
    {
        string destination = DestinationFor(source),
            activity =
                $"{(Compresses ? "Compress" : "Expand")} {VisibleText.Escape(System.IO.Path.GetFileName(source))}";
        if (destinations.MayWrite(destination, Force, activity, source))
        {
            WriteObject(StreamFile(source, activity, input => Transcode(source, input, destination)));
        }
    }

    private protected abstract string DefaultName(string sourceName);

    /// <summary>Wraps the stream that holds the .aifv bytes, and leaves it open.</summary>
    private protected abstract Stream Wrap(Stream compressed);

    private string DestinationFor(string source)
    {
        string place = isDestinationGiven
            ? FullPath(DestinationPath!)
            : System.IO.Path.GetDirectoryName(source) ?? FullPath(".");

        // On Windows it is the full path that shows a name to be reserved, as "nul" from "nul.aifv" is.
        return Directory.Exists(place)
            ? System.IO.Path.GetFullPath(System.IO.Path.Join(place, DefaultName(System.IO.Path.GetFileName(source))))
            : place;
    }

    private AifvFileResult Transcode(string source, InputFile input, string destination)
    {
        long plainSize = 0;
        long written = destinations.Write(destination, Force, input.GetPermissions(), output =>
            plainSize = Copy(source, input, output)
        );
        return new AifvFileResult(source, destination, plainSize, Compresses ? written : input.Position);
    }

    /// <summary>Sends the input through the coder, and gives the number of plain bytes.</summary>
    private long Copy(string source, Stream input, Stream output)
    {
        // It is disposed only on success, since that writes the end mark.
        Stream coder = Wrap(Compresses ? output : input);
        var (from, to) = Compresses ? (input, coder) : (coder, output);
        var buffer = new byte[BufferSize];
        long plainSize = 0;
        try
        {
            for (int count; (count = FileSteps.Reading(source, () => from.Read(buffer))) > 0; plainSize += count)
            {
                Cancellation.ThrowIfCancellationRequested();
                to.Write(buffer, 0, count);
            }

            coder.Dispose();
        }
        catch (MarkovPolytopeException error)
            when (error.Kind.Group is ErrorGroup.InvalidData or ErrorGroup.LimitsExceeded)
        {
            throw error.At(VisibleText.Escape(source));
        }

        Cancellation.ThrowIfCancellationRequested();
        return plainSize;
    }
}
