using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels.Search.Intervals;

/// <summary>The symbols of a subtree, without its rules: one symbol, or two runs side by side.</summary>
internal sealed class Run(double weight, int count, Run? left, Run? right)
{
    public double Weight => weight;

    public int Count => count;

    public Run? Left => left;

    public Run? Right => right;

    /// <summary>The symbols as a tree groups them, with the two sides of each group in a random order.</summary>
    /// <param name="tree">The tree.</param>
    /// <param name="probabilityAt">The probability to put in each of the tree's seats; 0 for one that stays empty.</param>
    /// <param name="random">Orders the sides.</param>
    public static Run Of(Plan tree, double[] probabilityAt, Random random)
    {
        // The same order as that of the seats, so that backward each plan comes after its parts.
        var plans = new List<Plan>();
        for (Stack<Plan?> pending = new([tree]); pending.TryPop(out Plan? plan); )
        {
            if (plan is not null)
            {
                plans.Add(plan);
                pending.Push(plan.Rest);
                pending.Push(plan.Child);
            }
        }

        var runs = new Stack<Run?>();
        for (int index = plans.Count - 1, seat = probabilityAt.Length; index >= 0; index--)
        {
            Plan plan = plans[index];
            Run? first =
                plan.Child is not null ? runs.Pop()
                : plan.Seat is not null && probabilityAt[--seat] > 0 ? new Run(probabilityAt[seat], 1, null, null)
                : null;
            Run? second = plan.Rest is null ? null : runs.Pop();
            (first, second) = random.Next(2) == 0 ? (first, second) : (second, first);
            runs.Push(
                first is null || second is null
                    ? first ?? second
                    : new Run(first.Weight + second.Weight, first.Count + second.Count, first, second)
            );
        }

        return runs.Pop()!;
    }

    /// <summary>Cuts the run into at most so many pieces, by opening the heaviest again and again.</summary>
    public List<Run> Cut(int mostPieces)
    {
        List<Run> pieces = [this];
        while (pieces.Count < Math.Min(mostPieces, Count))
        {
            int heaviest = -1;
            for (int at = 0; at < pieces.Count; at++)
            {
                heaviest =
                    pieces[at].Count > 1 && (heaviest < 0 || pieces[at].Weight > pieces[heaviest].Weight)
                        ? at
                        : heaviest;
            }

            pieces.Insert(heaviest + 1, pieces[heaviest].Right!);
            pieces[heaviest] = pieces[heaviest].Left!;
        }

        return pieces;
    }
}
