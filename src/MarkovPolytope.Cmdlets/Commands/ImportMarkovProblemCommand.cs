using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.Import, "MarkovProblem", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(ListedProblem), typeof(AifvProblem))]
public sealed class ImportMarkovProblemCommand : ImportCmdlet
{
    [Parameter]
    public int? TreeCount { get; set; }

    private protected override object Import(string file) =>
        ReadFile(file, (stream, context) => Files.ReadProblem(stream, context, TreeCount));
}
