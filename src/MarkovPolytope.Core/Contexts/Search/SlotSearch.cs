using MarkovPolytope.Codes;

namespace MarkovPolytope.Contexts.Search;

/// <summary>The cheapest tree that was found.</summary>
/// <param name="Tree">The slot of each symbol.</param>
/// <param name="Gap">No tree is cheaper by more than this.</param>
/// <param name="Proof">What shows that.</param>
internal sealed record SearchResult(int[] Tree, double Gap, PriceTree? Proof);

/// <summary>The best tree for many symbols, by branch and bound on their slots. The lowest bound is taken up first.</summary>
internal sealed class SlotSearch
{
    private readonly SlotTask task;
    private readonly double slack;
    private readonly WorkMeter meter;
    private readonly PriorityQueue<int, double> scratch = new();
    private readonly PriorityQueue<(Relaxation Program, PriceTree Proof), double> open = new();
    private readonly int[] choices;
    private int[]? best;
    private double bestCost;
    private double closedBound = double.PositiveInfinity;

    private SlotSearch(SlotTask task, int[]? incumbent, double slack, WorkMeter meter)
    {
        (this.task, this.slack, this.meter, choices) = (task, slack, meter, new int[task.Count]);
        (best, bestCost) = (incumbent, incumbent is null ? double.PositiveInfinity : task.CostOf(incumbent));
    }

    /// <param name="task">The question.</param>
    /// <param name="incumbent">A tree to return unless another is cheaper by a good part of the slack.</param>
    /// <param name="slack">A gap that is small enough.</param>
    /// <param name="meter">The allowance of work. The first relaxation is solved and rounded even without any.</param>
    public static SearchResult Find(SlotTask task, int[]? incumbent, double slack, WorkMeter meter) =>
        new SlotSearch(task, incumbent, slack, meter).Run();

    private SearchResult Run()
    {
        PriceTree proof = Visit(new Relaxation(task, SlotRanges.All(task), scratch), [], 0);
        double bound;
        while (open.TryPeek(out var node, out bound) && bound < bestCost - slack && !meter.IsSpent)
        {
            open.Dequeue();
            if (node.Program.BranchingPoint() is not var (symbol, slot))
            {
                closedBound = Math.Min(closedBound, bound);
                continue;
            }

            var (early, late) = node.Program.Ranges.Split(symbol, slot);
            (node.Proof.Symbol, node.Proof.LastSlot) = (symbol, slot);
            node.Proof.Early = early.AreOverfull(task)
                ? new()
                : Visit(node.Program.Within(early, symbol, scratch), node.Proof.Prices!, bound);
            node.Proof.Late = Visit(node.Program.Within(late, symbol, scratch), node.Proof.Prices!, bound);
            node.Proof.Prices = null;
        }

        bound = open.Count > 0 ? Math.Min(bound, closedBound) : closedBound;
        return new SearchResult(best!, Math.Max(0, bestCost - bound), proof);
    }

    private PriceTree Visit(Relaxation program, double[] parentPrices, double parentBound)
    {
        int pivots = program.Solve(best is null ? 0 : bestCost, scratch);
        meter.Add((pivots + 2) * (task.Count + (2 * task.Horizon)));
        double[] prices = program.Prices();
        double bound = program.Ranges.BoundAt(task, prices, choices);
        var proof = new PriceTree { Prices = bound > parentBound ? prices : parentPrices };
        bound = bound > parentBound ? bound : parentBound;
        if (bound < bestCost - slack)
        {
            int[] tree = program.RoundedDown();
            Rounding.Complete(task, tree, scratch);
            double cost = task.CostOf(tree);
            (best, bestCost) = cost < bestCost - (slack / 4) ? (tree, cost) : (best, bestCost);
            open.Enqueue((program, proof), bound);
        }
        else
        {
            closedBound = Math.Min(closedBound, bound);
        }

        return proof;
    }
}
