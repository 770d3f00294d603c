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

    protected override void ProcessRecord()
    {
        if (Code is null)
        {
            Show([CodeFamily.Of(Tree!).PictureOf(Tree!)], int.MaxValue);
        }
        else
        {
            Show(CodeFamily.Of(Code).PictureOf(Code).Trees, CodeFamily.Of(Code).MostOutlineLines);
        }
    }

    private void Show(IEnumerable<TreePicture> trees, int mostLines)
    {
        int count = 0;
        foreach (string line in trees.SelectMany(tree => TreeOutline.Lines(tree).Append("")))
        {
            if (line.Length > 0 && count >= mostLines)
            {
                WriteWarning(
                    FormattableString.Invariant(
                        $"The drawing was cut after {mostLines:N0} lines. A tree that is piped by itself is drawn whole: $code.Trees[0] | Show-AifvTree"
                    )
                );
                return;
            }

            WriteObject(line);
            count++;
        }
    }
}
