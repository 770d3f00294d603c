using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// Runs <see cref="PolicyIteration{T}"/> with as many digits as it needs: 32, then more and more, and on request in fractions.
/// That proves what doubles cannot, such as the optimum of a problem whose best policy takes 1e30 steps to get anywhere.
/// </summary>
internal static class WideIteration
{
    /// <summary>One round may take about this many operations on short numbers, which is some ten seconds.</summary>
    public const double MostWorkPerRound = 1e8;

    private const int ExtendedBits = 102;

    // The bits that a proof needs beyond those of the longest time.
    private const int SpareBits = 64;
    private const double OperationsPerTransition = 10;

    // Up to about this length, the time of an operation is that of its bookkeeping.
    private const double ShortBits = 1_500;

    // With too few digits, rounds can follow noise for ever.
    private const int MostDoubtfulRounds = 200;

    /// <summary>Solves a small problem. Its rounds are so short that the time limit waits for the end of one.</summary>
    public static FormSolution SolveSmall(StandardForm form, int[] first, IterationOptions options)
    {
        var iteration = new PolicyIteration<Extended>(form, first, options, options.Limits.WithGrace(null))
        {
            HasAllDigits = () => BitsForAnyPolicy(form) <= ExtendedBits,
            MostRounds = MostDoubtfulRounds,
        };
        return Widen(form, iteration.Run(), options, MostWorkPerRound);
    }

    /// <summary>Goes on from a solution until it is good enough, or a round would take more than the given work.</summary>
    public static FormSolution Widen(StandardForm form, FormSolution found, IterationOptions options, double mostWork)
    {
        double mostBits = found.IsEnough(options) ? 0 : BitsForAnyPolicy(form);
        for (double bits = 0; bits < mostBits && !found.IsEnough(options) && !options.Limits.IsOutOfTime(); )
        {
            bits = Math.Min(mostBits, 4 * Math.Max(bits, ExtendedBits));
            if (!IsAffordable(form, found.Choice, mostWork / Math.Pow(1 + (bits / ShortBits), 1.6), options.Limits))
            {
                break;
            }

            WideFloat.Bits = (int)bits;
            found = found.Then(
                TryRun(
                    new PolicyIteration<WideFloat>(form, found.Choice, options, options.Limits)
                    {
                        HasAllDigits = () => bits == mostBits,
                        MostRounds = bits == mostBits ? int.MaxValue : MostDoubtfulRounds,
                    }
                )
            );
        }

        return found;
    }

    /// <summary>If it was asked for, checks a solution in fractions, and improves it until it is exactly optimal.</summary>
    public static FormSolution MakeExact(StandardForm form, FormSolution found, IterationOptions options)
    {
        SearchLimits limits = form.IsPrecise ? options.Limits.WithGrace(null) : options.Limits;
        return options.Exact
            ? (found with { IsProved = false }).Then(
                TryRun(new PolicyIteration<Fraction>(form, found.Choice, options, limits))
            )
            : found;
    }

    private static FormSolution? TryRun<T>(PolicyIteration<T> iteration)
        where T : struct, IComparable<T>
    {
        SearchLimits.UntilOutOfTime(() => iteration.Run());
        return iteration.Latest;
    }

    private static bool IsAffordable(StandardForm form, int[] choice, double mostWork, SearchLimits limits)
    {
        var chain = new LeakyChain(form.Chain(choice).Rows, [], limits);
        double left = mostWork - (OperationsPerTransition * form.Rows.EntryCount);
        return left > 0 && SearchLimits.Within(() => MultifrontalSolver.Plan(chain, left)) is not null;
    }

    /// <summary>A path passes each state once, so no policy takes longer than 1 over the product of the states' least chances.</summary>
    private static double BitsForAnyPolicy(StandardForm form)
    {
        StateRows rows = form.Rows;
        double[] costs = Array.FindAll(rows.Costs, double.IsFinite);
        double bits =
            SpareBits
            + Math.Log2(1 + (Vectors.Largest(costs) / Math.Max(double.Epsilon, Vectors.SmallestAboveZero(costs))));
        for (int state = 0; state < rows.TypeCount; state++)
        {
            Range own = rows.FirstRows[state]..rows.FirstRows[state + 1];
            ReadOnlySpan<double> chances = rows.Probabilities.AsSpan(rows.Starts[own.Start]..rows.Starts[own.End]),
                weights = form.Weights is null ? [form.Weight] : form.Weights.AsSpan(own);
            bits -= Math.Log2(
                Vectors.SmallestAboveZero([
                    1,
                    form.Factor * Vectors.SmallestAboveZero(chances),
                    Vectors.SmallestAboveZero(weights),
                ])
            );
        }

        return Math.Ceiling(Math.Min(bits, int.MaxValue));
    }
}
