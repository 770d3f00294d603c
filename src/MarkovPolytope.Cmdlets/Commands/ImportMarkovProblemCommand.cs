using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.Import, "MarkovProblem", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(ListedProblem))]
public sealed partial class ImportMarkovProblemCommand : ImportCmdlet, ITableParameters
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Sheet { get; set; }

    [Parameter]
    public SwitchParameter Normalize { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? StateColumn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? GroupBy { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? OrderBy { get; set; }

    private protected override object Import(string file) => WithTreeCount(ReadFile(file, Files.ReadProblem), file);
}
