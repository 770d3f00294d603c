using System.Management.Automation;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet that streams each file into another.</summary>
public abstract class TranscodingCmdlet : WritingCmdlet
{
    private protected const string Extension = ".aifv";

    private const int BufferSize = 1 << 20;

    private protected TranscodingCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public string? DestinationPath { get; set; }

    private protected abstract bool Compresses { get; }

    protected override void ProcessRecord() => ForEachFile(Path, LiteralPath, source =>
        {
            string destination = DestinationFor(source),
                activity =
                    $"{(Compresses ? "Compress" : "Expand")} {VisibleText.Escape(System.IO.Path.GetFileName(source))}";
            if (FileSteps.AreSame(source, destination))
            {
                throw CmdletErrors.DestinationIsSource.With(
                    $"The destination '{VisibleText.Escape(destination)}' is the source itself."
                );
            }

            if (MayWrite(destination, activity))
            {
                WriteObject(FileSteps.Read(source, input => Transcode(source, input, destination, activity)));
            }
        });

    private protected abstract string DefaultName(string sourceName);

    /// <summary>Wraps the stream that holds the .aifv bytes, and leaves it open.</summary>
    private protected abstract Stream Wrap(Stream compressed);

    private string DestinationFor(string source)
    {
        string place = DestinationPath is null ? System.IO.Path.GetDirectoryName(source)! : FullPath(DestinationPath);
        return Directory.Exists(place)
            ? System.IO.Path.Combine(place, DefaultName(System.IO.Path.GetFileName(source)))
            : place;
    }

    private AifvFileResult Transcode(string source, FileStream input, string destination, string activity)
    {
        long length = input.CanSeek ? input.Length : 0,
            position = 0,
            plainSize = 0;
        long written = WithProgress(
            activity,
            () =>
                (
                    $"{position / 1e6:N0} of {length / 1e6:N0} MB",
                    length > 0 ? (int)Math.Min(100, 100 * position / length) : -1
                ),
            () => Replace(destination, source, Copy)
        );
        return new AifvFileResult(source, destination, plainSize, Compresses ? written : length);

        void Copy(Stream output)
        {
            // It is disposed only on success, since that writes the end mark.
            Stream coder = Wrap(Compresses ? output : input);
            var (from, to) = Compresses ? (input, coder) : (coder, output);
            var buffer = new byte[BufferSize];
            try
            {
                for (int count; (count = FileSteps.Reading(source, () => from.Read(buffer))) > 0; plainSize += count)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    to.Write(buffer, 0, count);
                    position = input.CanSeek ? input.Position : 0;
                }
            }
            catch (MarkovPolytopeException error) when (error.Kind.Group == ErrorGroup.InvalidData)
            {
                throw error.At(VisibleText.Escape(source));
            }

            coder.Dispose();
            Cancellation.ThrowIfCancellationRequested();
        }
    }
}
