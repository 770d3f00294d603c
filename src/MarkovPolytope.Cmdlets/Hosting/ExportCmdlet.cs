using System.IO.Compression;
using System.Management.Automation;
using System.Text;
using MarkovPolytope.Cmdlets.Binding;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet that saves one object to one file.</summary>
public abstract class ExportCmdlet : MarkovCmdlet
{
    private readonly Destinations destinations;

    private protected ExportCmdlet() => destinations = new Destinations(this);

    // PowerShell runs a script block for each input only if the parameter can take input.
    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true)]
    [EvaluatedPath]
    [Alias("LiteralPath")]
    public string Path { get; set; } = "";

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    /// <summary>Adapts a writer of text to a stream, as UTF-8 without a byte order mark and with "\n" line ends.</summary>
    private protected static Action<Stream> AsText(Action<TextWriter> write) =>
        stream =>
        {
            var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
            write(writer);
            writer.Flush();
        };

    private protected void Export(object target, string action, Func<byte[]> content) =>
        Export(target, action, _ => stream => stream.Write(content()));

    /// <summary>Streams an object to the file, in the format that its extension stands for. A further .gz packs it.</summary>
    /// <param name="target">The object.</param>
    /// <param name="action">What -WhatIf and -Confirm call this.</param>
    /// <param name="writerFor">
    /// Gives the writer for an extension, which is in lower case and has its dot. It may refuse by throwing, and should
    /// leave the work to the writer, since it also runs under -WhatIf.
    /// </param>
    private protected void Export(object target, string action, Func<string, Action<Stream>> writerFor) =>
        Attempt(target, () =>
        {
            string file = FullPath(Path);
            bool isPacked = file.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
            Action<Stream> write = writerFor(
                System.IO.Path.GetExtension(isPacked ? file[..^3] : file).ToLowerInvariant()
            );
            if (destinations.MayWrite(file, Force, action))
            {
                destinations.Write(file, Force, null, isPacked ? Packed(write) : write);
                if (PassThru)
                {
                    WriteObject(new FileInfo(file));
                }
            }
        });

    private static Action<Stream> Packed(Action<Stream> write) =>
        stream =>
        {
            using var packer = new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true);
            write(packer);
        };
}
