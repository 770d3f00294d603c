using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>What one of the paper's methods has found, in doubles, whichever numbers it worked in.</summary>
/// <param name="Chain">The best chain.</param>
/// <param name="X">The highest point's x.</param>
/// <param name="LowerBound">No chain costs less.</param>
/// <param name="Outcome">How the method ended.</param>
/// <param name="ExactCost">The chain's cost, if the method worked in fractions.</param>
internal sealed record PolytopeFinding(
    ChainAnalysis<double> Chain,
    double[] X,
    double LowerBound,
    SolveOutcome Outcome,
    Fraction? ExactCost
)
{
    /// <summary>Whether the method ended with a gap although no limit stopped it.</summary>
    public bool HasStalled => Outcome is SolveOutcome.OutOfPrecision or SolveOutcome.OutOfBox;
}

/// <summary>Runs one of the paper's methods, and for an oracle that knows fractions, settles in those what it leaves open.</summary>
internal static class PolytopeSolver
{
    // A method that ends with a larger share of the cost unproved has failed for some other reason than rounding.
    private const double LargestRoundingGap = 1e-3;

    /// <summary>Null if the time ran out before there were bounds, which only a listed problem's steps allow.</summary>
    public static PolytopeFinding? Solve(PolytopeRun run)
    {
        var bracket = new Bracket<double>(run);
        if (run.Terms.Problem is ListedProblem)
        {
            return SearchLimits.Within(() => RunMethod(bracket)) is not null || bracket.HasBothBounds
                ? SearchLimits.Within(bracket.ToFinding)
                : null;
        }

        ChainAnalysis<double> last = RunMethod(bracket);
        PolytopeFinding found = bracket.ToFinding();
        if (run.Options.Exact || ((found.HasStalled || bracket.IsSplitProved) && CanSettleExactly(bracket)))
        {
            return SettleExactly(run, found, last);
        }

        RequireOneCost(run, found.HasStalled ? last : null);
        return found.HasStalled && IsRounding(bracket) ? found with { Outcome = SolveOutcome.Proved } : found;
    }

    /// <returns>The chain that the method ended with, which tells the best cost from each start if that differs.</returns>
    private static ChainAnalysis<double> RunMethod(Bracket<double> bracket)
    {
        PolytopeRun run = bracket.Run;
        switch (run.Options.Method)
        {
            case SolveMethod.Ellipsoid:
                EllipsoidMethod.Run(bracket);
                break;
            case SolveMethod.BinarySearch:
                BinarySearch.Run(bracket);
                break;
            case SolveMethod.Exhaustive:
                ExhaustiveSearch.Run(bracket);
                break;
            default:
                var (last, isConfined) = IterativeMethod.Run(
                    bracket,
                    null,
                    roughAtFirst: run.Options.Method == SolveMethod.Auto
                );
                if (!isConfined || run.WasCutShort)
                {
                    return last;
                }

                run.NoteIfIterative(new Note.FinishedByCuts(run.Log.Steps.Count));
                EllipsoidMethod.Run(bracket);
                break;
        }

        return SettleOtherTypes(bracket);
    }

    /// <summary>The methods that search for the top find only the cheapest part. Iteration finds the best from every type.</summary>
    private static ChainAnalysis<double> SettleOtherTypes(Bracket<double> bracket)
    {
        var (run, chain) = (bracket.Run, bracket.Chain);
        if (!bracket.ShouldStop && bracket.HasUnreachedPart)
        {
            run.Log.Notes.Add(new Note.EndedSplit(run.Options.Method));
            return IterativeMethod.Run(bracket, chain, roughAtFirst: false).Chain;
        }

        // A listed problem's chain is checked afterwards in any case.
        bool isChecked = bracket.IsClosed && run.WantsEveryType && run.Terms.Problem is not ListedProblem;
        ChainAnalysis<double> last = isChecked ? IterativeMethod.Run(bracket, chain, roughAtFirst: false).Chain : chain;
        run.Log.Notes.AddRange(last == chain ? [] : [new Note.ChoseUnvisited(run.Options.Method)]);
        return last;
    }

    /// <summary>Whether the gap is no more than the rounding of the states' costs. One huge cost must not pass a real gap for that.</summary>
    private static bool IsRounding(Bracket<double> bracket)
    {
        const double MostTimesTheCost = 1e3;
        double[] sizes = [.. bracket.Chain.States.Select(state => Math.Abs(state.Cost))];
        double size = Math.Min(
            Vectors.Mean(sizes),
            MostTimesTheCost * Math.Max(bracket.Chain.Scale, Vectors.SmallestAboveZero(sizes))
        );
        return bracket.Chain.HasOneCost && bracket.Gap <= Tolerances.Optimality * size;
    }

    private static bool CanSettleExactly(Bracket<double> bracket) =>
        bracket.Run.Problem is { SupportsExact: true, TypeCount: <= StandardForm.MostSmallStates }
        && (
            bracket.Run.Iterates
            || bracket.HasUnreachedPart
            || bracket.Gap <= LargestRoundingGap * bracket.Chain.States.Max(state => Math.Abs(state.Cost))
        );

    /// <summary>Checks the chain at its exact intersection, and improves it by exact steps until the bounds meet.</summary>
    private static PolytopeFinding SettleExactly(PolytopeRun run, PolytopeFinding found, ChainAnalysis<double> last) =>
        SearchLimits.Within(() =>
        {
            // States that are known only roughly could cost less than any true one, so they are found anew.
            var (bracket, chain) = (new Bracket<Fraction>(run), last.IsEven ? found.Chain : last);
            double[] x = Array.TrueForAll(chain.X, double.IsFinite) ? chain.X : found.X;
            ChainAnalysis<Fraction> first = run.Problem.HasExactStates
                    ? bracket.Offer(chain.States)
                    : bracket.Offer(bracket.Ask(new OracleQuery<Fraction>(Array.ConvertAll(x, Fraction.FromDouble)))),
                ended = IterativeMethod.Run(bracket, first, roughAtFirst: false).Chain;
            RequireOneCost(run, bracket.ShouldStop ? null : ended);
            if (bracket.Chain.Cost < first.Cost && !run.Iterates)
            {
                run.Log.Notes.Add(
                    new Note.EndedAbove(run.Options.Method, run.Scale * (first.Cost - bracket.Chain.Cost).ToDouble())
                );
            }

            return bracket.ToFinding();
        }) ?? found with { Outcome = run.Shortfall };

    private static void RequireOneCost<T>(PolytopeRun run, ChainAnalysis<T>? chain)
        where T : struct, IComparable<T>
    {
        if (chain is { HasOneCost: false })
        {
            throw run.Terms.DependsOnStart(chain.Rounded().Gains, "The best");
        }
    }
}
