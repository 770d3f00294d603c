using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Cmdlets.Binding;

namespace MarkovPolytope.Cmdlets.Commands;

[OutputType(typeof(AifvProblem))]
public sealed partial class NewMarkovProblemCommand
{
    [Parameter(ParameterSetName = nameof(Weight))]
    [WholeNumber]
    public int TreeCount { get; set; } = TreeDefinition.DefaultTreeCount;

    internal FamilyParameters Aifv => new([nameof(TreeCount)], source => new AifvProblem(source, TreeCount));
}
