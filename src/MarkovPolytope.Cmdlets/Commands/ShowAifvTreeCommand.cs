using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Pictures;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.Show, "AifvTree", DefaultParameterSetName = nameof(Code))]
[OutputType(typeof(string))]
public sealed class ShowAifvTreeCommand : MarkovCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Code))]
    [Revived]
    public AifvCode? Code { get; set; }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Tree))]
    public AifvTree? Tree { get; set; }

    protected override void ProcessRecord() =>
        WriteObject(
            (Code?.Trees ?? [Tree!]).SelectMany(tree => TreeOutline.Lines(AifvPicture.Of(tree)).Append("")),
            enumerateCollection: true
        );
}
