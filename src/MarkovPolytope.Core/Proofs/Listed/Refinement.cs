using System.Numerics;
using MarkovPolytope.Chains;
using MarkovPolytope.Checker;

namespace MarkovPolytope.Proofs;

/// <summary>Finds optimal values that pass the checker's exact test, by iterative refinement.</summary>
/// <remarks>
/// The values are whole numbers. Each round finds their slacks exactly, solves the problem that has those slacks for its
/// costs in floating point, and adds the result. Where the checker allows no slack below 0, each cost is first lowered by
/// a margin above the last error, which loses the margin times the expected number of steps.
/// </remarks>
internal static class Refinement
{
    // In units of the values.
    private const int MarginBits = 12;
    private const int ErrorBits = 8;

    private const int UsualStepBits = 20;
    private const int MostWideBits = 100_000;

    // For values that are beyond doubles, wide numbers and then fractions each get this long.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(100);

    /// <param name="moves">As <see cref="Improvement"/> needs them.</param>
    /// <param name="actions">A good action for each state.</param>
    /// <param name="start">For a total, the state whose value matters; null for a mean.</param>
    /// <param name="precision">How close they must be.</param>
    public static ScaledVector Solve(Move[][] moves, int[] actions, int? start, Precision precision)
    {
        var iteration = new Improvement(moves, actions, isMean: start is null);
        ScaledVector found = Refine<double>(
            iteration,
            start,
            precision,
            new SearchLimits(null, precision.Cancellation)
        );
        var limits = new SearchLimits(Patience, precision.Cancellation);

        // Cycles whose costs cancel, or that take no time, allow no margin. More digits would not help there.
        for (
            int bits = 400;
            !found.IsTight
                && (!precision.IsExact || precision.Trial is not null)
                && bits <= MostWideBits
                && bits / 4 < BitsOfLongestTime(moves)
                && !limits.IsOutOfTime();
            bits *= 4
        )
        {
            (WideFloat.Bits, iteration) = (bits, new Improvement(moves, actions, isMean: start is null));
            found = Refine<WideFloat>(iteration, start, precision, limits) is { IsTight: true } wide ? wide : found;
        }

        if (found.IsTight && !precision.IsExact)
        {
            return found;
        }

        iteration = found.IsTight ? iteration : new Improvement(moves, actions, isMean: start is null);
        limits = precision.Trial ?? new SearchLimits(precision.IsExact ? null : Patience, precision.Cancellation);
        return
            iteration.Solve<Fraction>(Array.ConvertAll(iteration.All, move => move.Cost), limits) is var (_, exact)
            && Wholes.Of(exact) is var (values, scale)
            && FitsInProof([.. values, scale])
            ? new ScaledVector(values, scale, IsTight: true)
            : found;
    }

    /// <summary>Two such vectors must stay well within the checker's limits on digits, on size and on work.</summary>
    private static bool FitsInProof(BigInteger[] values) =>
        Work.MostBits(values) <= 3 * Field.MostDigits
        && values.Sum(value => value.GetBitLength() / 3) <= ProofChecker.MostBytes / 3
        && values.Sum(value => Work.OfProduct(value.GetBitLength(), value.GetBitLength())) <= Work.Limit;

    /// <summary>A path passes each state once, so no time is above 1 over the product of the states' least chances.</summary>
    private static long BitsOfLongestTime(Move[][] moves) =>
        200
        + moves.Sum(ofState => ofState.Max(move => 1 + move.Total.GetBitLength() - move.Weights.Min().GetBitLength()));

    private static ScaledVector Refine<T>(Improvement iteration, int? start, Precision precision, SearchLimits limits)
        where T : struct, IComparable<T>
    {
        var (all, firstRows) = (iteration.All, iteration.FirstRows);
        int[] timeBits =
        [
            0,
            .. all.Where(move => start is null && move.Time.Sign > 0).Select(move => move.Time.Exponent()).Distinct(),
        ];
        int spareBits = start is null ? -timeBits.Min() : UsualStepBits,
            gainBits = timeBits.Max();
        int bits = Math.Max(0, precision.Bits) + spareBits + MarginBits;
        var (values, slacks) = (new BigInteger[firstRows.Length - 1], new BigInteger[all.Length]);
        BigInteger gain = 0;
        ScaledVector best = new([.. values], 1, IsTight: false);
        for (long leastError = long.MaxValue, setbacks = 0; ; )
        {
            BigInteger error = 0;
            for (int state = 0; state < values.Length; state++)
            {
                Work.Start(precision.Cancellation);
                for (int row = firstRows[state]; row < firstRows[state + 1]; row++)
                {
                    Move move = all[row];
                    bool needsMargin = start is null ? move.Time.Sign == 0 : state > 0;
                    slacks[row] =
                        ((move.Cost.Numerator << bits) / move.Cost.Denominator)
                        + (move.Weigh(values) / move.Total)
                        - values[state]
                        - ((gain * move.Time.Numerator / move.Time.Denominator) >> gainBits)
                        - (needsMargin ? 1 << MarginBits : 0);
                    error = BigInteger.Max(
                        error,
                        row == iteration.Policy[state] ? BigInteger.Abs(slacks[row]) : -slacks[row]
                    );
                }
            }

            long errorBits = error.GetBitLength();
            if (errorBits <= ErrorBits)
            {
                int lacking =
                    start is { } from
                    && iteration.Solve<T>([0, .. Enumerable.Repeat<Ratio>(1, all.Length - 1)], limits, mayChange: false)
                        is var (_, steps)
                        ? (int)Whole(steps[from], 0).GetBitLength() - spareBits
                        : 0;
                if (lacking <= 0)
                {
                    return new ScaledVector(values, BigInteger.One << bits, IsTight: true);
                }

                (spareBits, bits, leastError) = (spareBits + lacking + 4, bits + lacking + 4, long.MaxValue);
                values = Array.ConvertAll(values, value => value << (lacking + 4));
                continue;
            }

            setbacks += errorBits < leastError - 1 ? 0 : 1;
            (best, leastError) =
                errorBits < leastError
                    ? (new([.. values], BigInteger.One << bits, IsTight: false), errorBits)
                    : (best, leastError);
            BigInteger unit = BigInteger.One << (int)errorBits;
            if (
                setbacks > (Scalar.IsDouble<T>() ? 2 : 0)
                || iteration.Solve<T>(Array.ConvertAll(slacks, slack => new Ratio(slack, unit)), limits)
                    is not var (rise, correction)
                || (correction is double[] rounded && !rounded.All(double.IsFinite))
                || (start is not null && !Scalar.IsZero(rise))
            )
            {
                return best;
            }

            gain += Whole(rise, errorBits + gainBits);
            values = [.. values.Zip(correction, (value, step) => value + Whole(step, errorBits))];
        }
    }

    private static BigInteger Whole<T>(T value, long shift)
        where T : struct, IComparable<T> =>
        value is WideFloat wide ? wide.ToWhole(shift) : Wholes.Shifted(Scalar.ToDouble(value), shift);
}
