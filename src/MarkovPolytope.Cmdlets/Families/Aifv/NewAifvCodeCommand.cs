using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.New, "AifvCode", DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(AifvCode))]
public sealed class NewAifvCodeCommand : SourceCmdlet
{
    [Parameter]
    [WholeNumber]
    public int? TreeCount { get; set; }

    private protected override void Design(AifvSource source, MarkovProblem? stated = null)
    {
        int treeCount = TreeCount ?? (stated as AifvProblem)?.TypeCount ?? TreeDefinition.DefaultTreeCount;
        WriteCode($"Design an AIFV-{treeCount} code for {source}", options =>
            AifvCode.Design(source, treeCount, options, Cancellation)
        );
    }
}
