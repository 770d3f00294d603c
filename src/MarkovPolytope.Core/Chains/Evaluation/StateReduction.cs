using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// Removes a chain's types one by one (Grassmann, Taksar and Heyman, 1985). It is Gaussian elimination without
/// subtraction, so every probability keeps its relative accuracy, however slowly the chain mixes.
/// </summary>
/// <remarks>One instance can reduce chain after chain, and keeps its memory between them.</remarks>
internal sealed class StateReduction<T>(SearchLimits limits) : ILeakyChain<T>
    where T : struct, IComparable<T>
{
    private readonly Stack<Front> waiting = new();
    private EliminationPlan plan = null!;
    private T[] probabilities = [];

    // For each position, and each later one in its front: the share of its exits that go there, and the flow back.
    private T[] outflows = [];
    private T[] inflows = [];
    private T[] leaving = [];

    private T[] matrix = [];
    private T[] leftovers = [];
    private T[] byPosition = [];
    private int[] placeInFront = [];
    private int[] childPlaces = [];
    private int leftoverCount;

    /// <summary>Wider numbers are slow enough for the limits to be checked at every front.</summary>
    private static int FrontsBetweenChecks => Scalar.IsDouble<T>() ? 1024 : 1;

    /// <param name="order">The plan for the chain's targets.</param>
    /// <param name="entries">The chain's probabilities.</param>
    /// <param name="leaks">The leak of each type.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StateReduction<T> Reduce(EliminationPlan order, T[] entries, T[] leaks)
    {
        (plan, probabilities, leftoverCount) = (order, entries, 0);
        waiting.Clear();
        Reserve(ref outflows, plan.Entries);
        Reserve(ref inflows, plan.Entries);
        Reserve(ref leaving, leaks.Length);
        Reserve(ref byPosition, leaks.Length);
        Reserve(ref placeInFront, leaks.Length);
        Reserve(ref childPlaces, plan.LargestFront);
        Reserve(ref matrix, plan.LargestFront * (plan.LargestFront + 1L));
        for (int index = 0, stored = 0; index < plan.FrontCount; index++)
        {
            Front front = plan.Fronts[index];
            Assemble(front, leaks);
            FrontMatrix.Eliminate(matrix, front.Size, front.Pivots, limits);
            stored = Store(front, stored);
            CheckLimits(index);
        }

        Debug.Assert(waiting.Count == 0 && leftoverCount == 0, "Every front's leftovers reach its parent.");
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TotalCosts(T[] values)
    {
        Span<T> totals = ByPosition(values);
        for (int first = 0, end = 0, stored = 0; first < plan.FrontCount; first = end)
        {
            bool isLast;
            do
            {
                Front front = plan.Fronts[end++];
                ReadOnlySpan<int> positions = plan.PositionsOf(front);
                for (int pivot = 0; pivot < front.Pivots; stored += front.Size - ++pivot)
                {
                    int at = positions[pivot];
                    T total = totals[at];
                    foreach (var (other, entry) in plan.Parts.Count > 1 ? plan.LinksAt(at) : [])
                    {
                        total = (uint)other < (uint)at ? total + (probabilities[entry] * totals[other]) : total;
                    }

                    totals[at] = total /= leaving[at];
                    Scatter(total, inflows, stored, positions[(pivot + 1)..], totals);
                }

                isLast = front.Size == front.Pivots;
                CheckLimits(end);
            } while (!isLast);

            for (int index = end - 1, from = stored; index >= first; index--)
            {
                Front front = plan.Fronts[index];
                ReadOnlySpan<int> positions = plan.PositionsOf(front);
                for (int pivot = front.Pivots - 1; pivot >= 0; pivot--)
                {
                    from -= front.Size - pivot - 1;
                    totals[positions[pivot]] += Gather(outflows, from, positions[(pivot + 1)..], totals);
                }

                CheckLimits(index);
            }
        }

        ByType(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CountVisits(T[] values)
    {
        Span<T> visits = ByPosition(values);
        for (int end = plan.FrontCount, first, stored = (int)plan.Entries; end > 0; end = first)
        {
            int from = stored;
            for (
                first = end;
                first == end || (first > 0 && plan.Fronts[first - 1].Size > plan.Fronts[first - 1].Pivots);

            )
            {
                var (_, size, pivots, _) = plan.Fronts[--first];
                from -= (int)(pivots * ((2L * size) - pivots - 1) / 2);
            }

            for (int index = first; index < end; index++)
            {
                Front front = plan.Fronts[index];
                ReadOnlySpan<int> positions = plan.PositionsOf(front);
                for (int pivot = 0; pivot < front.Pivots; from += front.Size - ++pivot)
                {
                    Scatter(visits[positions[pivot]], outflows, from, positions[(pivot + 1)..], visits);
                }

                CheckLimits(index);
            }

            for (int index = end - 1; index >= first; index--)
            {
                Front front = plan.Fronts[index];
                ReadOnlySpan<int> positions = plan.PositionsOf(front);
                for (int pivot = front.Pivots - 1; pivot >= 0; pivot--)
                {
                    int at = positions[pivot];
                    stored -= front.Size - pivot - 1;
                    T count = visits[at] =
                        (visits[at] + Gather(inflows, stored, positions[(pivot + 1)..], visits)) / leaving[at];
                    foreach (var (other, entry) in Scalar.IsZero(count) ? [] : plan.LinksAt(at))
                    {
                        if ((uint)other < (uint)at)
                        {
                            visits[other] += count * probabilities[entry];
                        }
                    }
                }

                CheckLimits(index);
            }
        }

        ByType(values);
    }

    private static void Reserve<TItem>(ref TItem[] array, long length) =>
        array = array.Length < length ? GC.AllocateUninitializedArray<TItem>((int)(length + (length / 8))) : array;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(T amount, T[] shares, int from, ReadOnlySpan<int> positions, Span<T> values)
    {
        if (!Scalar.IsZero(amount))
        {
            ReadOnlySpan<T> row = shares.AsSpan(from, positions.Length);
            for (int i = 0; i < positions.Length; i++)
            {
                values[positions[i]] += amount * row[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Gather(T[] shares, int from, ReadOnlySpan<int> positions, Span<T> values)
    {
        ReadOnlySpan<T> row = shares.AsSpan(from, positions.Length);
        T sum = default;
        for (int i = 0; i < positions.Length; i++)
        {
            sum += row[i] * values[positions[i]];
        }

        return sum;
    }

    /// <summary>Fills the matrix with the pivots' own transitions, and with what is left of the children's matrices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assemble(Front front, T[] leaks)
    {
        ReadOnlySpan<int> positions = plan.PositionsOf(front);
        int width = front.Size + 1;
        Span<T> cells = matrix.AsSpan(0, front.Size * width);
        cells.Clear();
        for (int i = 0; i < positions.Length; i++)
        {
            placeInFront[positions[i]] = i;
        }

        for (int pivot = 0; pivot < front.Pivots; pivot++)
        {
            int at = positions[pivot];
            cells[(pivot * width) + front.Size] = leaks[plan.TypeAt[at]];
            foreach (var (other, entry) in plan.LinksAt(at))
            {
                // To this part, a move into an earlier part is a leak.
                int cell =
                    other < 0 ? (placeInFront[~other] * width) + pivot
                    : other > at ? (pivot * width) + placeInFront[other]
                    : (pivot * width) + front.Size;
                cells[cell] += probabilities[entry];
            }
        }

        for (int child = 0; child < front.Children; child++)
        {
            Front taken = waiting.Pop();
            ReadOnlySpan<int> left = plan.PositionsOf(taken)[taken.Pivots..];
            Span<int> places = childPlaces.AsSpan(0, left.Length);
            for (int i = 0; i < left.Length; i++)
            {
                places[i] = placeInFront[left[i]];
            }

            leftoverCount -= left.Length * (left.Length + 1);
            for (int i = 0; i < places.Length; i++)
            {
                Span<T> row = cells.Slice(places[i] * width, width);
                ReadOnlySpan<T> source = leftovers.AsSpan(leftoverCount + (i * (places.Length + 1)), places.Length + 1);
                for (int j = 0; j < places.Length; j++)
                {
                    row[places[j]] += source[j];
                }

                row[^1] += source[^1];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Store(Front front, int stored)
    {
        ReadOnlySpan<int> positions = plan.PositionsOf(front);
        int width = front.Size + 1,
            left = front.Size - front.Pivots;
        for (int pivot = 0; pivot < front.Pivots; pivot++)
        {
            leaving[positions[pivot]] = matrix[(pivot * width) + pivot];
            for (int later = pivot + 1; later < front.Size; later++, stored++)
            {
                outflows[stored] = matrix[(pivot * width) + later];
                inflows[stored] = matrix[(later * width) + pivot];
            }
        }

        if (left > 0)
        {
            if (leftoverCount + (left * (left + 1)) > leftovers.Length)
            {
                Array.Resize(ref leftovers, (int)(1.5 * (leftoverCount + (left * (left + 1)))));
            }

            for (int row = front.Pivots; row < front.Size; row++, leftoverCount += left + 1)
            {
                matrix.AsSpan((row * width) + front.Pivots, left + 1).CopyTo(leftovers.AsSpan(leftoverCount));
            }

            waiting.Push(front);
        }

        return stored;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CheckLimits(int front)
    {
        if ((front + 1) % FrontsBetweenChecks == 0)
        {
            limits.ThrowIfStopped();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<T> ByPosition(T[] values)
    {
        for (int at = 0; at < values.Length; at++)
        {
            byPosition[at] = values[plan.TypeAt[at]];
        }

        return byPosition.AsSpan(0, values.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ByType(T[] values)
    {
        for (int at = 0; at < values.Length; at++)
        {
            values[plan.TypeAt[at]] = byPosition[at];
        }
    }
}
