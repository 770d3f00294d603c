using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.Get, "MarkovDistribution", DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(DistributionRow), typeof(TimedDistributionRow))]
public sealed class GetMarkovDistributionCommand : ProcessCmdlet
{
    private const int UsualLastMoment = 10;

    [Parameter]
    [ValidateNotNull]
    [Ranges]
    [WholeNumber]
    public long[]? Step { get; set; }

    [Parameter]
    [ValidateNotNull]
    [Ranges]
    [InvariantNumber]
    public double[]? Time { get; set; }

    private protected override IEnumerable<object> RowsOf(MarkovProcess process)
    {
        if (Step is not null && Time is not null)
        {
            throw DynamicsErrors.InvalidMoment.With($"Give -Step, or -Time for a chain with rates, but not both.");
        }

        IEnumerable<int> usual = Enumerable.Range(0, 1 + (process.Behaviour.Horizon ?? UsualLastMoment));
        return Time is not null || (Step is null && process.IsContinuous)
            ? process.DistributionAt(Time ?? usual.Select(time => (double)time), Cancellation)
            : process.DistributionAfter(Step ?? usual.Select(step => (long)step), Cancellation);
    }
}
