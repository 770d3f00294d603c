using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Cmdlets.Commands;

[OutputType(typeof(AifvProblem))]
public sealed partial class ImportMarkovProblemCommand
{
    [Parameter]
    [WholeNumber]
    public int? TreeCount { get; set; }

    private MarkovProblem WithTreeCount(MarkovProblem problem, string file) =>
        TreeCount is not { } count ? problem
        : problem is AifvProblem trees ? trees.With(count, trees.MaxLength)
        : throw ContextFor(file)
            .Locate(
                FormatErrors.WrongKindOfFile.With(
                    $"The file holds another problem ({problem}), not a source with a tree count."
                ),
                0
            );
}
