using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.Import, "MarkovProblem", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(ListedProblem))]
public sealed partial class ImportMarkovProblemCommand : ImportCmdlet
{
    private protected override object Import(string file) => WithTreeCount(ReadFile(file, Files.ReadProblem), file);
}
