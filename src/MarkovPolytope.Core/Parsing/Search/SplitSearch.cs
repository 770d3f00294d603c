using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;
using MarkovPolytope.Parsing.Trees;

namespace MarkovPolytope.Parsing.Search;

/// <summary>The dynamic program itself, for the few cells whose splits end within a block.</summary>
/// <remarks>
/// A cell's <i>deficit</i> is how far its best tree falls below the bound. The bound is concave, so each step away from
/// its own division of the splits loses more of it, and no division that loses the deficit so far can be better.
/// </remarks>
/// <param name="table">The bounds.</param>
/// <param name="symbolCount">n.</param>
/// <param name="allowed">The trees that a word may lead to; null for all. The bounds ignore it, so it opens every cell.</param>
/// <param name="budget">The most steps for all cells together.</param>
/// <param name="limits">The clock.</param>
internal sealed class SplitSearch<T>(
    SlopeTable<T> table,
    int symbolCount,
    bool[]? allowed,
    long budget,
    SearchLimits limits
)
    where T : struct, IComparable<T>
{
    private const int StepsBetweenChecks = 1 << 12;

    private readonly SolvedRow?[] solved = new SolvedRow?[2 * symbolCount];
    private readonly TieSkipper? skipper =
        allowed is null && table.Subtree is SlopeRow<double> subtree ? new TieSkipper(subtree) : null;
    private readonly List<Run> scratch = [];

    // Trees can be as deep as they have words, which is too deep for recursion.
    private Frame[] frames = new Frame[16];
    private long steps;
    private long nextCheck = StepsBetweenChecks;
    private bool hasStopped;

    private enum Status : byte
    {
        Unknown,
        Solved,
        Impossible,
    }

    /// <summary>The most that the bound's own tree can be below the best. One path leads to the block that it cuts.</summary>
    public T DoubtOf(SlopeRow<T> row, int splits)
    {
        var (doubt, probability) = (default(T), Scalar.One<T>());
        while (row.IsWithinBlock[splits] && splits > 0)
        {
            int own = row.Taken[splits];
            if (row.Rest is null || table.Subtree.IsWithinBlock[own])
            {
                (probability, row, splits) = (probability * row.Probability, table.Subtree, own);
            }
            else
            {
                (row, splits) = (row.Rest, row.Shared(splits) - own);
            }

            doubt += row.IsWithinBlock[splits] ? probability * row.ExcessAt(splits) : default;
        }

        return doubt;
    }

    /// <summary>Finds a cell's best tree. False if no tree is allowed, or the budget or the time ran out first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySolve(SlopeRow<T> row, int splits)
    {
        int depth = 0;
        if (Find(row, splits).Status == Status.Unknown)
        {
            table.FillForSearch(limits);
            frames[depth++] = new Frame(row, splits);
        }

        while (depth > 0 && !hasStopped)
        {
            ref Frame frame = ref frames[depth - 1];
            if (Scan(ref frame) is var (neededRow, neededSplits))
            {
                if (depth == frames.Length)
                {
                    Array.Resize(ref frames, 2 * depth);
                }

                frames[depth++] = new Frame(neededRow, neededSplits);
            }
            else if (!hasStopped)
            {
                Keep(frame);
                depth--;
            }
        }

        return Find(row, splits).Status == Status.Solved;
    }

    /// <summary>The splits under each child of a node: the best where they were searched, and otherwise the bound's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Run[] ChildrenOf(SlopeRow<T>? row, int splits)
    {
        scratch.Clear();
        for (; row is not null && (splits > 0 || !row.IsOptional); row = row.Rest)
        {
            int own =
                solved[SlotOf(row)] is { } cells && cells.Statuses[splits] == Status.Solved
                    ? cells.Own[splits]
                    : row.Taken[splits];
            ParseForest.Append(scratch, own);
            splits = row.Shared(splits) - own;
        }

        return [.. scratch];
    }

    private static int SlotOf(SlopeRow<T> row) => (2 * row.Symbol) + (row.IsOptional ? 0 : 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Cell Find(SlopeRow<T>? row, int splits) =>
        row is null || (allowed is null && !row.IsWithinBlock[splits]) ? new Cell(default, Status.Solved)
        : splits == 0 && row.IsOptional ? new Cell(default, allowed![row.Symbol] ? Status.Solved : Status.Impossible)
        : solved[SlotOf(row)] is { } cells ? new Cell(cells.Deficits[splits], cells.Statuses[splits])
        : default;

    private SolvedRow CellsOf(SlopeRow<T> row) => solved[SlotOf(row)] ??= new SolvedRow(row.Slopes.Length);

    private void Keep(in Frame frame)
    {
        var (row, splits, cells) = (frame.Row, frame.Splits, CellsOf(frame.Row));
        cells.Deficits[splits] = row.IsWithinBlock[splits] ? frame.Best + row.ExcessAt(splits) : frame.Best;
        cells.Own[splits] = (ushort)frame.BestOwn;
        cells.Statuses[splits] = frame.HasBest ? Status.Solved : Status.Impossible;
        if (row == table.Subtree)
        {
            skipper?.Note(splits, Scalar.ToDouble(cells.Deficits[splits]));
        }
    }

    /// <summary>Tries divisions, those that lose least first, until none can win or one needs a cell that is unknown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (SlopeRow<T> Row, int Splits)? Scan(ref Frame frame)
    {
        var (row, subtree, shared) = (frame.Row, table.Subtree, frame.Row.Shared(frame.Splits));
        while (true)
        {
            bool canRise = frame.Above <= shared,
                canFall = frame.Below >= frame.LeastOwn && row.Rest is not null,
                rises = canRise && !(canFall && frame.LossBelow < frame.LossAbove);
            var (own, loss) = rises ? (frame.Above, frame.LossAbove) : (frame.Below, frame.LossBelow);
            if (!(canRise || canFall) || !frame.CanUse(loss) || MustStop())
            {
                return null;
            }

            if (frame.StepsToSkip == 0 && TrySkip(ref frame, rises))
            {
                continue;
            }

            Cell first = Find(subtree, own);
            if (first.Status == Status.Unknown)
            {
                return (subtree, own);
            }

            T deficit = loss + (row.Probability * first.Deficit);
            if (first.Status == Status.Solved && frame.CanUse(deficit))
            {
                Cell rest = Find(row.Rest, shared - own);
                if (rest.Status == Status.Unknown)
                {
                    return (row.Rest!, shared - own);
                }

                deficit += rest.Deficit;
                if (rest.Status == Status.Solved && frame.CanUse(deficit))
                {
                    (frame.HasBest, frame.Best, frame.BestOwn) = (true, deficit, own);
                }
            }

            frame.Pass(own, shared, subtree);
        }
    }

    private bool TrySkip(ref Frame frame, bool rises)
    {
        frame.StepsToSkip = TieSkipper.Stride;
        if (skipper is null)
        {
            return false;
        }

        ref int own = ref rises ? ref frame.Above : ref frame.Below;
        int from = own;
        skipper.Skip(
            (SlopeRow<double>)(object)frame.Row,
            (double[])(object)CellsOf(frame.Row.Rest!).Deficits,
            frame.Row.Shared(frame.Splits),
            frame.LeastOwn,
            Scalar.ToDouble(frame.Best),
            rises ? 1 : -1,
            ref own,
            ref Unsafe.As<T, double>(ref rises ? ref frame.LossAbove : ref frame.LossBelow)
        );
        steps += Math.Abs(own - from) / (TieSkipper.Stride / 2);
        return own != from;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MustStop()
    {
        if (++steps >= nextCheck)
        {
            nextCheck = steps + StepsBetweenChecks;
            hasStopped = limits.IsOutOfTime() || steps > budget;
        }

        return hasStopped;
    }

    private readonly record struct Cell(T Deficit, Status Status);

    /// <summary>For each number of splits: the deficit, which is 0 until it is known, and the splits under the first child.</summary>
    private sealed class SolvedRow(int length)
    {
        public T[] Deficits { get; } = new T[length];

        public ushort[] Own { get; } = new ushort[length];

        public Status[] Statuses { get; } = new Status[length];
    }

    /// <summary>The search of one cell. It has tried the divisions between Below and Above.</summary>
    private struct Frame(SlopeRow<T> row, int splits)
    {
        public readonly SlopeRow<T> Row = row;
        public readonly int Splits = splits;
        public readonly int LeastOwn = row.LeastOwn(splits);
        public int Above = row.Taken[splits];
        public int Below = row.Taken[splits];
        public T LossAbove;
        public T LossBelow;
        public bool HasBest;
        public T Best;
        public int BestOwn;
        public int StepsToSkip = TieSkipper.Stride / 2;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly bool CanUse(T deficit) => !HasBest || deficit < Best;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Pass(int own, int shared, SlopeRow<T> subtree)
        {
            StepsToSkip--;
            if (own == Above && ++Above <= shared)
            {
                LossAbove += Row.Rest!.Slopes[shared - Above] - (Row.Probability * subtree.Slopes[own]);
            }

            if (own == Below && --Below >= 0 && Row.Rest is not null)
            {
                LossBelow += (Row.Probability * subtree.Slopes[Below]) - Row.Rest.Slopes[shared - own];
            }
        }
    }
}
