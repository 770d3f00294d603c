using MarkovPolytope.Chains;
using MarkovPolytope.Checker;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Proofs;

/// <summary>Policy iteration on fixed moves for one set of costs after another, each from the last policy.</summary>
/// <remarks>
/// For a mean, every state must be able to reach every other. A total is the bias of a mean in which state 0 stands for
/// having stopped, and stays there at no cost.
/// </remarks>
internal sealed class Improvement
{
    private const int MostRounds = 500;

    private readonly StandardForm form;
    private readonly LinearSystem system = new();

    public Improvement(Move[][] moves, int[] actions, bool isMean)
    {
        All = [.. moves.SelectMany(ofState => ofState)];
        form = new StandardForm(MoveRows.Of(moves), IsMean: true) { IsPrecise = true };
        form =
            isMean && !All.All(move => move.Time.Numerator == move.Time.Denominator)
                ? form with
                {
                    Weights = Array.ConvertAll(All, move => move.Time.ToDouble()),
                    ExactWeight = row => All[row].Time.ToFraction(),
                }
                : form;
        Policy = [.. actions.Select((action, state) => FirstRows[state] + action)];
        if (form.CanStall && Stalling.FirstPolicy(form, new SearchLimits()) is { } passing)
        {
            for (
                var chain = form.Chain(Policy);
                Stalling.Undo(chain, new StrongParts(chain.Rows), Policy, passing);
                chain = form.Chain(Policy)
            ) { }
        }
    }

    public Move[] All { get; }

    public int[] FirstRows => form.Rows.FirstRows;

    /// <summary>The row that each state takes.</summary>
    public int[] Policy { get; private set; }

    /// <summary>The least gain and its values; null if they were not found within the limits and the range of T.</summary>
    public (T Gain, T[] Values)? Solve<T>(Ratio[] costs, SearchLimits limits, bool mayChange = true)
        where T : struct, IComparable<T>
    {
        StandardForm priced = form with
        {
            Rows = form.Rows with
            {
                Costs = Array.ConvertAll(costs, cost => Math.Clamp(cost.ToDouble(), -1e200, 1e200)),
                GivenExactly = row => new ExactRow(
                    costs[row].ToFraction(),
                    Array.ConvertAll(All[row].Weights, weight => new Fraction(weight, All[row].Total))
                ),
            },
        };
        try
        {
            int[] best =
                mayChange && !form.Rows.IsChain
                    ? new PolicyIteration<T>(priced, Policy, new(limits), limits) { MostRounds = MostRounds }
                        .Run()
                        .Choice
                    : Policy;
            var longRun = new LongRun<T>(priced.Chain(best), limits, system);
            if (!longRun.IsEven || !longRun.IsInRange(fromEveryState: true))
            {
                return null;
            }

            Policy = best;
            return (longRun.Gains[0], longRun.Bias());
        }
        catch (Exception error)
            when (error is TimeoutException || (error as MarkovPolytopeException)?.Kind == ChainErrors.ChainOutOfRange)
        {
            return null;
        }
    }
}
