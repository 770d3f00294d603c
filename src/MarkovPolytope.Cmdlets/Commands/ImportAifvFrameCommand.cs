using System.Management.Automation;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.Import, "AifvFrame", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(AifvFrame))]
public sealed class ImportAifvFrameCommand : FileCmdlet
{
    private protected override void ProcessFile(string file) => WriteObject(ReadFile(file, (stream, context) =>
            {
                using var text = new TextDecoder(stream, context);
                return AifvFrame.ReadFasta(text, line => context.PlaceOf(line));
            }), enumerateCollection: true);
}
