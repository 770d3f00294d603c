using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>What a method has found, in doubles, whichever numbers it worked in.</summary>
/// <param name="Chain">The best chain.</param>
/// <param name="X">The highest point's x.</param>
/// <param name="LowerBound">No chain costs less.</param>
/// <param name="Gap">The cost less the bound, before either was rounded.</param>
/// <param name="Outcome">How the method ended.</param>
internal sealed record Finding(
    ChainAnalysis<double> Chain,
    double[] X,
    double LowerBound,
    double Gap,
    SolveOutcome Outcome
)
{
    /// <summary>The chain that the method ended with, from which another can go on.</summary>
    public ChainAnalysis<double> Last { get; init; } = Chain;

    public Fraction? ExactCost { get; init; }

    /// <summary>Whether <see cref="Last"/> is known to be the best from every start, with costs that differ.</summary>
    public bool IsSplitProved { get; init; }

    /// <summary>Whether the best chain is dearer, from some start, than a part of another that was seen.</summary>
    public bool HasUnreachedPart { get; init; }

    /// <summary>Whether the method ended with a gap although no limit stopped it.</summary>
    public bool HasStalled => Outcome is SolveOutcome.OutOfPrecision or SolveOutcome.OutOfBox;

    /// <summary>Without exact arithmetic to turn to, all the states' costs set the size of the rounding.</summary>
    public bool IsGapRounding =>
        Chain.HasOneCost
        && Gap <= Tolerances.Optimality * Vectors.Mean(Array.ConvertAll(StateRows.Of(Chain.States).Costs, Math.Abs));

    /// <summary>Whether other steps might yet answer the question.</summary>
    public bool IsOpen => HasStalled && !IsSplitProved && !IsGapRounding;

    /// <summary>The finding of a chain and a bound that were reached apart.</summary>
    public static Finding Of(SolveRun run, ChainAnalysis<double> chain, double[] x, double lowerBound)
    {
        double gap = Math.Max(0, chain.Cost - lowerBound);
        return new(chain, x, lowerBound, gap, run.OutcomeOf(chain, gap, gap <= Tolerances.Optimality * chain.Scale));
    }

    /// <summary>The better chain and the better bound of this finding and a later one.</summary>
    public Finding Then(SolveRun run, Finding later)
    {
        if (later.Outcome == SolveOutcome.Proved || later.IsSplitProved)
        {
            return later;
        }

        Finding higher = later.LowerBound >= LowerBound ? later : this;
        return Of(run, later.Chain.Cost <= Chain.Cost ? later.Chain : Chain, higher.X, higher.LowerBound) with
        {
            Last = later.Last,
        };
    }
}
