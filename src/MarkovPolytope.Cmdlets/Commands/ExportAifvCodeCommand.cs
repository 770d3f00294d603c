using System.Management.Automation;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Exports;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.Export, "AifvCode", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportAifvCodeCommand : ExportCmdlet
{
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [Revived]
    public LosslessCode Code { get; set; } = null!;

    protected override void ProcessRecord() =>
        Export(Code, "Export the code", () => CodeExport.Write(Code, FullPath(Path), Cancellation));
}
