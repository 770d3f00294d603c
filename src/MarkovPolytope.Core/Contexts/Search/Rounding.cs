using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Contexts.Search;

/// <summary>Makes a real tree of the slots that a relaxation suggests.</summary>
internal static class Rounding
{
    /// <summary>Moves symbols down until they fit, and then up into what room is left, the best bargains first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Complete(SlotTask task, int[] tree, PriorityQueue<int, double> queue)
    {
        Span<double> room = stackalloc double[task.Horizon];
        MakeFit(task, tree, room);
        queue.Clear();
        for (int symbol = 0; symbol < tree.Length; symbol++)
        {
            OfferMoves(task, symbol, tree[symbol], room[^1], queue);
        }

        while (queue.TryDequeue(out int move, out _))
        {
            var (symbol, slot) = Math.DivRem(move, task.SlotCount);
            if (
                task.CostOf(symbol, slot) < task.CostOf(symbol, tree[symbol])
                && TryMove(task, tree[symbol], slot, room)
            )
            {
                tree[symbol] = slot;
                OfferMoves(task, symbol, slot, room[^1], queue);
            }
        }

        // The symbols at the horizon share the one node that was kept for them.
        int deep = task.Slots.Of(task.Horizon, 0),
            deepCount = 0;
        foreach (int slot in tree)
        {
            deepCount += slot >= deep ? 1 : 0;
        }

        for (int symbol = 0; deepCount > 1 && symbol < tree.Length; symbol++)
        {
            tree[symbol] += tree[symbol] >= deep ? task.Slots.Of(BitOperations.Log2((uint)deepCount - 1) + 1, 0) : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MakeFit(SlotTask task, int[] tree, Span<double> room)
    {
        while (true)
        {
            task.FindRoom(tree, room);
            room[^1] -= tree.Max() >= task.Slots.Of(task.Horizon, 0) ? Slots.NodeSize(task.Horizon) : 0;
            int level = 0;
            while (level < room.Length && room[level] >= 0)
            {
                level++;
            }

            if (level == room.Length)
            {
                return;
            }

            int lightest = tree.Length - 1;
            while (task.Slots.LevelOf(tree[lightest]) > level)
            {
                lightest--;
            }

            tree[lightest] += task.Slots.ModeCount;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void OfferMoves(SlotTask task, int symbol, int from, double room, PriorityQueue<int, double> queue)
    {
        var (sizes, last) = (task.Slots.Sizes, task.Horizon - 1);
        for (int slot = from - 1; slot >= Math.Max(0, from - task.Slots.ModeCount); slot--)
        {
            double growth = sizes[slot][last] - sizes[from][last];
            if (growth > room)
            {
                return;
            }

            double change = task.CostOf(symbol, slot) - task.CostOf(symbol, from);
            if (change < 0)
            {
                queue.Enqueue((symbol * task.SlotCount) + slot, change / growth);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryMove(SlotTask task, int from, int to, Span<double> room)
    {
        var (before, after) = (task.Slots.Sizes[from], task.Slots.Sizes[to]);
        for (int level = room.Length - 1; level >= 0; level--)
        {
            if (after[level] - before[level] > room[level])
            {
                return false;
            }
        }

        for (int level = 0; level < room.Length; level++)
        {
            room[level] -= after[level] - before[level];
        }

        return true;
    }
}
