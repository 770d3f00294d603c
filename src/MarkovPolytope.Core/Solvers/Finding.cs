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

    /// <summary>Whether the gap is a little more than a proof allows, but no more than the rounding of the states' costs.</summary>
    public bool IsGapRounding { get; init; }

    /// <summary>Whether other steps might yet answer the question.</summary>
    public bool IsOpen => HasStalled && !IsSplitProved && !IsGapRounding;

    /// <summary>The finding of a chain and a bound that were reached apart.</summary>
    public static Finding Of(SolveRun run, ChainAnalysis<double> chain, double[] x, double lowerBound)
    {
        double gap = Math.Max(0, chain.Cost - lowerBound);
        return new Finding(
            chain,
            x,
            lowerBound,
            gap,
            run.OutcomeOf(chain, gap, gap <= Tolerances.Optimality * chain.Scale)
        ).Judged(run);
    }

    /// <summary>
    /// Works out <see cref="IsGapRounding"/>. One huge cost, such as a penalty that is never paid, must not pass a real gap
    /// for rounding. Nor may ordinary costs hide a tiny one, where the mixed method has the digits to tell.
    /// </summary>
    public Finding Judged(SolveRun run)
    {
        const double MostTimesTheCost = 1e3;
        if (!HasStalled || !Chain.HasOneCost)
        {
            return this;
        }

        double[] sizes = Array.ConvertAll(StateRows.Of(Chain.States).Costs, Math.Abs);
        double least = Vectors.SmallestAboveZero(sizes),
            size = run.LargeRows is null || Chain.Scale < Tolerances.Negligible * least
                ? Math.Max(Chain.Scale, least)
                : Chain.Scale;
        size = Math.Min(Vectors.Mean(sizes), MostTimesTheCost * size);
        return this with { IsGapRounding = Gap <= Tolerances.Optimality * size };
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
