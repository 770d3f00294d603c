using System.Management.Automation;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Pictures;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.Show, "AifvTree", DefaultParameterSetName = nameof(Code))]
[OutputType(typeof(string))]
public sealed class ShowAifvTreeCommand : MarkovCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Code))]
    [Revived]
    public LosslessCode? Code { get; set; }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Tree))]
    public CodeTree? Tree { get; set; }

    private IEnumerable<TreePicture> Pictures =>
        Code is null ? [CodeFamily.Of(Tree!).PictureOf(Tree!)] : CodeFamily.Of(Code).PictureOf(Code).Trees;

    protected override void ProcessRecord() =>
        WriteObject(Pictures.SelectMany(tree => TreeOutline.Lines(tree).Append("")), enumerateCollection: true);
}
