using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovPolytope.Chains;

/// <summary>A form's numbers as values of T. They come from its fractions if T is exact or the form is precise.</summary>
internal readonly struct FormNumbers<T>(StandardForm form)
    where T : struct, IComparable<T>
{
    private readonly StateRows rows = form.Rows;
    private readonly double[] probabilities = form.Rows.Probabilities;
    private readonly double factor = form.Factor;

    // For each row that has been read: its cost, its weight and its probabilities.
    private readonly Dictionary<int, T[]>? converted =
        !Scalar.IsDouble<T>() && (Scalar.IsExact<T>() || form.IsPrecise) ? [] : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Cost(int row) => IsRounded ? Scalar.From<T>(rows.Costs[row]) : Converted(row)[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Weight(int row) => IsRounded ? Scalar.From<T>(form.WeightOf(row)) : Converted(row)[1];

    /// <summary>The probability of one of a row's entries, times the form's factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Chance(int row, int entry) =>
        IsRounded ? Scalar.From<T>(factor * probabilities[entry]) : Converted(row)[2 + entry - rows.Starts[row]];

    /// <summary>The three columns of a chain, which must not be changed.</summary>
    public (T[] Costs, T[] Weights, T[] Chances) Columns()
    {
        var weights = new T[rows.Count];
        var (costs, chances) = (
            rows.Costs as T[] ?? new T[rows.Count],
            rows.Probabilities as T[] ?? new T[rows.EntryCount]
        );
        for (int row = 0; row < rows.Count; row++)
        {
            (costs[row], weights[row]) = (Cost(row), Weight(row));
            for (int entry = rows.Starts[row]; !Scalar.IsDouble<T>() && entry < rows.Starts[row + 1]; entry++)
            {
                chances[entry] = Chance(row, entry);
            }
        }

        return (costs, weights, chances);
    }

    private bool IsRounded => Scalar.IsDouble<T>() || converted is null;

    private T[] Converted(int row) =>
        CollectionsMarshal.GetValueRefOrAddDefault(converted!, row, out _) ??= Convert(
            form.ExactOf(row),
            form.ExactWeight(row)
        );

    private static T[] Convert(ExactRow exact, Fraction weight) =>
        Array.ConvertAll([exact.Cost, weight, .. exact.Probabilities], Scalar.FromFraction<T>);
}
