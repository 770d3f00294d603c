using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// A discount γ, as a change to the states: each returns to the start with the probability 1 − γ, and otherwise moves as
/// before. The long-run cost of the changed chain is then 1 − γ times the discounted total from the start.
/// </summary>
internal sealed class Discount
{
    private readonly Fraction exactFactor;

    public Discount(double factor, int start)
    {
        (Factor, Start, exactFactor) = (Check(factor), start, Fraction.FromDouble(factor));
        Return = (1 - exactFactor).ToDouble();
    }

    public double Factor { get; }

    public int Start { get; }

    /// <summary>1 − γ, from the decimal that γ was written as.</summary>
    public double Return { get; }

    public static double Check(double factor) =>
        factor is >= 0 and < 1
            ? factor
            : throw ChainErrors.InvalidDiscount.With(
                $"The discount must be at least 0 and less than 1, not {factor}. {(factor == 1 ? "Leave it out for the long-run mean cost." : "It is the weight of the next step, such as 0.95.")}"
            );

    public T FactorAs<T>() => Scalar.IsExact<T>() ? (T)(object)exactFactor : Scalar.From<T>(Factor);

    public T ReturnAs<T>() => Scalar.IsExact<T>() ? (T)(object)(1 - exactFactor) : Scalar.From<T>(Return);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StateRows Apply(StateRows rows, CancellationToken cancellation = default)
    {
        int[] starts = new int[rows.Count + 1];
        for (int row = 0; row < rows.Count; row++)
        {
            ReadOnlySpan<int> kept = Kept(rows, row);
            starts[row + 1] = starts[row] + kept.Length + (kept.Contains(Start) ? 0 : 1);
        }

        var (targets, probabilities) = (new int[starts[^1]], new double[starts[^1]]);
        for (int row = 0; row < rows.Count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            Mix(
                Kept(rows, row),
                rows.ProbabilitiesOf(row),
                targets.AsSpan(starts[row]),
                probabilities.AsSpan(starts[row])
            );
        }

        return rows with
        {
            Starts = starts,
            Targets = targets,
            Probabilities = probabilities,
            GivenExactly = row =>
            {
                var (exact, mixed) = (rows.ExactOf(row), new Fraction[starts[row + 1] - starts[row]]);
                Mix<Fraction>(Kept(rows, row), exact.Probabilities, new int[mixed.Length], mixed);
                return new ExactRow(exact.Cost, mixed);
            },
        };
    }

    /// <summary>The discounted total from each type, given that from the start and the changed chain's x.</summary>
    /// <param name="equations">The chain as it was given.</param>
    /// <param name="total">The total from the start.</param>
    /// <param name="x">Where the changed chain's hyperplanes meet.</param>
    public double[] Totals(ChainEquations equations, double total, double[] x)
    {
        double[] totals = Array.ConvertAll(x, value => total + (value - x[Start]));
        SearchLimits.UntilOutOfTime(() => ClearWhereEnded(equations.Chain, equations.Parts, totals));
        return totals;
    }

    /// <summary>A type where the process has ended is worth 0, and not the rounding of a difference.</summary>
    private static void ClearWhereEnded(StateRows chain, StrongParts parts, double[] totals)
    {
        var meetsCost = new bool[parts.Count];
        foreach (int type in parts.Types)
        {
            meetsCost[parts.PartOf[type]] |= chain.Costs[type] != 0;
            foreach (int target in chain.TargetsOf(type))
            {
                meetsCost[parts.PartOf[type]] |= meetsCost[parts.PartOf[target]];
            }
        }

        for (int type = 0; type < totals.Length; type++)
        {
            totals[type] = meetsCost[parts.PartOf[type]] ? totals[type] : 0;
        }
    }

    private ReadOnlySpan<int> Kept(StateRows rows, int row) => Factor == 0 ? [] : rows.TargetsOf(row);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mix<T>(ReadOnlySpan<int> targets, ReadOnlySpan<T> shares, Span<int> newTargets, Span<T> newShares)
        where T : struct, IComparable<T>
    {
        int found = targets.BinarySearch(Start),
            place = found < 0 ? ~found : found;
        (newTargets[place], newShares[place]) = (Start, ReturnAs<T>());
        for (int i = 0; i < targets.Length; i++)
        {
            int at = found < 0 && i >= place ? i + 1 : i;
            newTargets[at] = targets[i];
            newShares[at] += FactorAs<T>() * shares[i];
        }
    }
}
