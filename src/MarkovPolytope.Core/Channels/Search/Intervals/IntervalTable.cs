using System.Buffers;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels.Search.Intervals;

/// <summary>The least cost of each interval of a row of pieces, in each region, over the trees that keep the row's order.</summary>
/// <remarks>A piece is a symbol, or a run with a table of its own. A seat or a split may take either end of an interval.</remarks>
internal sealed class IntervalTable : IDisposable
{
    private readonly IntervalRules rules;
    private readonly IntervalTable?[] inner;
    private readonly int count;
    private readonly int stride;
    private readonly int width;

    // Rows by the interval's length and then its region, the empty one first. Along a row, the interval's start.
    private readonly double[] least;
    private readonly double[] weights;

    // The probability of each piece that is a symbol, and what keeps any other out of a seat.
    private readonly double[] probabilities;
    private readonly double[] barriers;

    public IntervalTable(IntervalRules rules, Run run, int mostPieces, WorkMeter meter)
    {
        List<Run> pieces = run.Cut(mostPieces);
        (this.rules, count, width) = (rules, pieces.Count, rules.Grammar.Regions.Length + 1);
        inner =
        [
            .. pieces.Select(piece =>
                piece.Count > 1 ? new IntervalTable(rules, piece, IntervalRules.InnerPieces, meter) : null
            ),
        ];
        stride = count + Vector<double>.Count;
        least = ArrayPool<double>.Shared.Rent((count + 1) * width * stride);
        (weights, probabilities, barriers) = (new double[(count + 1) * stride], new double[stride], new double[stride]);
        least.AsSpan(0, width * stride).Clear();
        for (int length = 1; length <= count; length++)
        {
            least.AsSpan(RowOf(length, TreeGrammar.None), width * stride).Fill(double.PositiveInfinity);
            for (int start = 0; start + length <= count; start++)
            {
                weights[(length * stride) + start] =
                    weights[((length - 1) * stride) + start] + pieces[start + length - 1].Weight;
            }
        }

        for (int start = 0; start < count; start++)
        {
            (probabilities[start], barriers[start]) = inner[start] is null
                ? (pieces[start].Weight, 0.0)
                : (0.0, double.PositiveInfinity);
            for (int region = 0; region < width - 1 && inner[start] is { } table; region++)
            {
                least[RowOf(1, region) + start] = table.CostIn(region);
            }
        }

        for (int length = 1; length <= count; length++)
        {
            FillRows(length);
            MoveWhole(length);
            meter.Add(rules.WorkOfLength(count, length));
        }
    }

    /// <summary>The least cost of the whole row, with x.</summary>
    public double CostIn(int region) => least[RowOf(count, region)];

    /// <returns>Null if rounding hides the way, as it may if costs differ by many powers of ten.</returns>
    public Plan? PlanIn(int region)
    {
        var root = new Plan(region);
        var pending = new Stack<Part>([new(this, root, 0, count, 0)]);
        while (pending.TryPop(out Part part))
        {
            if (part.Moves > width)
            {
                return null;
            }

            part.Table.Decide(part, pending);
        }

        return root;
    }

    public void Dispose()
    {
        ArrayPool<double>.Shared.Return(least);
        Array.ForEach(inner, table => table?.Dispose());
    }

    private int RowOf(int length, int region) => ((length * width) + region + 1) * stride;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> At(double[] numbers, int index)
    {
        Debug.Assert(index >= 0 && index + Vector<double>.Count <= numbers.Length);
        return Vector.LoadUnsafe(ref numbers[0], (nuint)index);
    }

    // Vector.Min also orders zeros and spreads NaN, which takes several instructions more.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Min(Vector<double> a, Vector<double> b) =>
        Vector.ConditionalSelect(Vector.LessThan(a, b), a, b);

    /// <summary>Lanes past the last interval of a length work on padding, and nothing that counts reads them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRows(int length)
    {
        var (table, sums, step) = (least, weights, width * stride);
        for (int region = 0; region < width - 1; region++)
        {
            RegionRules split = rules.Grammar.Regions[region];
            var letterCost = new Vector<double>(split.Letter.Cost);
            for (int start = 0; start + length <= count; start += Vector<double>.Count)
            {
                Vector<double> afterFirst = new(double.PositiveInfinity),
                    beforeLast = afterFirst;
                Vector<double> first = At(probabilities, start),
                    last = At(probabilities, start + length - 1);
                int shorter = RowOf(length - 1, 0) + start;
                foreach (var (x, rest, _) in rules.Seats[region])
                {
                    afterFirst = Min((first * x) + At(table, shorter + (rest * stride) + 1), afterFirst);
                    beforeLast = Min((last * x) + At(table, shorter + (rest * stride)), beforeLast);
                }

                afterFirst = Min(afterFirst + At(barriers, start), At(table, RowOf(length, region) + start));
                beforeLast += At(barriers, start + length - 1);
                var (child, others) = (RowOf(1, split.Child) + start, RowOf(length - 1, split.Others) + start);
                for (
                    int under = 1;
                    under < length && split.Others != TreeGrammar.None;
                    under++, child += step, others -= step
                )
                {
                    int weight = (under * stride) + start,
                        beside = length - under;
                    afterFirst = Min(
                        (At(sums, weight) * letterCost) + At(table, child) + At(table, others + under),
                        afterFirst
                    );
                    beforeLast = Min(
                        (At(sums, weight + beside) * letterCost) + At(table, child + beside) + At(table, others),
                        beforeLast
                    );
                }

                Min(afterFirst, beforeLast).CopyTo(table, RowOf(length, region) + start);
            }
        }
    }

    /// <summary>A split may send a whole interval one way. Those choices refer to the same length, so they are repeated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveWhole(int length)
    {
        for (int start = 0; start + length <= count; start += Vector<double>.Count)
        {
            Vector<double> weight = At(weights, (length * stride) + start);
            for (bool changed = true; changed; )
            {
                changed = false;
                for (int region = width - 2; region >= 0; region--)
                {
                    RegionRules split = rules.Grammar.Regions[region];
                    Vector<double> old = At(least, RowOf(length, region) + start);
                    Vector<double> moved = Min(
                        (weight * split.Letter.Cost) + At(least, RowOf(length, split.Child) + start),
                        At(least, RowOf(length, split.Others) + start)
                    );
                    changed |= Vector.LessThanAny(moved, old);
                    Min(moved, old).CopyTo(least, RowOf(length, region) + start);
                }
            }
        }
    }

    /// <summary>Finds again the choice that gave an interval its cost. On a tie, one that makes progress wins.</summary>
    private void Decide(Part part, Stack<Part> pending)
    {
        var (_, plan, start, length, moves) = part;
        if (length == 1 && inner[start] is { } table)
        {
            pending.Push(new(table, plan, 0, table.count, 0));
            return;
        }

        RegionRules split = rules.Grammar.Regions[plan.Region];
        (double Cost, Seat? Seat, int Taken, int TakenStart, int LeftStart) best = (
            double.PositiveInfinity,
            null,
            0,
            start,
            start
        );
        foreach (var (x, rest, seat) in rules.Seats[plan.Region])
        {
            foreach (var (at, left) in (ReadOnlySpan<(int, int)>)[(start, start + 1), (start + length - 1, start)])
            {
                double cost = (probabilities[at] * x) + least[RowOf(length - 1, rest) + left] + barriers[at];
                best = cost < best.Cost ? (cost, seat, 1, at, left) : best;
            }
        }

        for (int turn = 1; turn <= length + 1; turn++)
        {
            int under = turn % (length + 1);
            foreach (
                var (at, left) in (ReadOnlySpan<(int, int)>)[(start, start + under), (start + length - under, start)]
            )
            {
                double cost =
                    (weights[(under * stride) + at] * split.Letter.Cost)
                    + least[RowOf(under, split.Child) + at]
                    + least[RowOf(length - under, split.Others) + left];
                best = cost < best.Cost ? (cost, null, under, at, left) : best;
            }
        }

        plan.Seat = best.Seat;
        if (best is { Seat: null, Taken: > 0 })
        {
            pending.Push(
                new(
                    this,
                    plan.Child = new Plan(split.Child),
                    best.TakenStart,
                    best.Taken,
                    best.Taken == length ? moves + 1 : 0
                )
            );
        }

        if (best.Taken < length)
        {
            plan.Rest = new Plan(best.Seat?.Rest ?? split.Others);
            pending.Push(new(this, plan.Rest, best.LeftStart, length - best.Taken, best.Taken == 0 ? moves + 1 : 0));
        }
    }

    /// <summary>An interval whose plan is still to be read, and how often it has just been moved whole.</summary>
    private readonly record struct Part(IntervalTable Table, Plan Plan, int Start, int Length, int Moves);
}
