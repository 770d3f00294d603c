using System.Management.Automation;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Frames;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.Export, "AifvFrame", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportAifvFrameCommand : ExportCmdlet
{
    private readonly List<AifvFrame> frames = [];

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [Frame]
    public AifvFrame[] Frame { get; set; } = [];

    protected override void ProcessRecord() => frames.AddRange(Frame);

    protected override void EndProcessing() => Export(frames, "Export the frames", _ =>
        {
            if (frames.Where(frame => frame.Index == 0).DistinctBy(frame => frame.Letters).Skip(1).Any())
            {
                WriteWarning(
                    "There are different frames 0. The frames of several messages do not decode together, so give each a file of its own."
                );
            }

            // An earlier cmdlet has most likely failed, and an empty file must not take the place of a good one.
            return frames.Count == 0
                ? throw FrameErrors.MissingFrame.With($"There are no frames to write.")
                : AsText(writer => AifvFrame.WriteFasta(writer, frames));
        });
}
