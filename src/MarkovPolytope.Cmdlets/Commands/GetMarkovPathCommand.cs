using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.Get, "MarkovPath", DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(PathRow), typeof(TimedPathRow))]
public sealed class GetMarkovPathCommand : ProcessCmdlet
{
    private const int UsualStepCount = 100;

    [Parameter]
    [WholeNumber]
    [ValidateRange(0, int.MaxValue)]
    public int? Step { get; set; }

    [Parameter]
    [InvariantNumber]
    public double? Time { get; set; }

    [Parameter]
    [WholeNumber]
    public int? Seed { get; set; }

    private protected override IEnumerable<object> RowsOf(MarkovProcess process)
    {
        int seed = Seed ?? Random.Shared.Next();
        WriteVerbose(FormattableString.Invariant($"The seed is {seed}."));
        IEnumerable<object> rows =
            process.IsContinuous || Time is not null
                ? process.Simulate(seed, Time ?? double.PositiveInfinity)
                : process.Simulate(seed);
        int? horizon = process.Behaviour.Horizon;
        if (Step > horizon)
        {
            WriteWarning(FormattableString.Invariant($"The run ends at the policy's horizon of {horizon} steps."));
        }

        if (process.Behaviour is { ColumnName: null, Problem: ListedProblem { Annotations.Measures: [_, ..] } })
        {
            WriteWarning(
                "No column is the cost, so Cost is 0. To follow one, give the result of Measure-MarkovChain -Measure."
            );
        }

        return Step is null && (Time is not null || horizon is not null) ? rows : rows.Take(Step ?? UsualStepCount);
    }
}
