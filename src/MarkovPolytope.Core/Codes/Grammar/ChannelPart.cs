using MarkovPolytope.Chains;

namespace MarkovPolytope.Codes.Grammar;

/// <summary>A strongly connected set of states, its <i>core</i>, with the shortest ways to it from the start.</summary>
/// <remarks>
/// In the long run a code stays in one core, so letters that leave it are of no use. States of the core that differ
/// only in the names of their letters form one <i>class</i>, and the search sees only classes: DNA without runs of four
/// has twelve states, but three classes. The classes of the core come first, and each other state is a class by itself.
/// </remarks>
internal sealed class ChannelPart
{
    public ChannelPart(ChannelEdge[][] channel, int[] core)
    {
        int[][] targets = Array.ConvertAll(channel, edges => Array.ConvertAll(edges, edge => edge.Target));
        int[] distance = Graphs.Distances(Graphs.Reversed(targets), core);
        ChannelEdge[][] useful =
        [
            .. channel.Select(
                (edges, state) =>
                    distance[state] < 0
                        ? []
                        : Array.FindAll(edges, edge => distance[edge.Target] == Math.Max(0, distance[state] - 1))
            ),
        ];
        ClassOf = LumpCore(useful, core);
        CoreClassCount = ClassOf.Max() + 1;
        int classCount = CoreClassCount;
        for (int state = 0; state < channel.Length; state++)
        {
            ClassOf[state] = distance[state] > 0 ? classCount++ : ClassOf[state];
        }

        Edges = Array.ConvertAll(useful, edges =>
            edges.OrderBy(edge => edge.ExactCost).ThenBy(edge => ClassOf[edge.Target]).ToArray()
        );
        FirstState = [.. Enumerable.Range(0, classCount).Select(kind => Array.IndexOf(ClassOf, kind))];
        Letters = Array.ConvertAll(FirstState, state =>
            Array.ConvertAll(Edges[state], edge => new ClassLetter(edge.ExactCost, edge.Cost, ClassOf[edge.Target]))
        );
        (Capacity, double[] coreSizes) = CapacitySolver.Solve(Letters[..CoreClassCount]);
        Sizes = [.. coreSizes, .. new double[classCount - CoreClassCount]];
        foreach (
            int kind in Enumerable.Range(0, classCount).Skip(CoreClassCount).OrderBy(kind => distance[FirstState[kind]])
        )
        {
            Sizes[kind] = Letters[kind].Sum(letter => Shrinkage(letter.Cost) * Sizes[letter.Target]);
        }
    }

    /// <summary>The class of each state of the channel, or −1 if it cannot reach the core.</summary>
    public int[] ClassOf { get; }

    public int CoreClassCount { get; }

    /// <summary>The state that stands for each class.</summary>
    public int[] FirstState { get; }

    /// <summary>The useful letters of each state, in the order of its class's <see cref="Letters"/>.</summary>
    public ChannelEdge[][] Edges { get; }

    /// <summary>The letters of each class, by cost and then by target, so that equal ones stand together.</summary>
    public ClassLetter[][] Letters { get; }

    public double Capacity { get; }

    /// <summary>How much code space lies under each class: at least the sum of that under its letters, shrunk.</summary>
    public double[] Sizes { get; }

    /// <summary>The factor by which a cost shrinks the code space under it.</summary>
    public double Shrinkage(double cost) => Math.Pow(2, -Capacity * cost);

    private static int[] LumpCore(ChannelEdge[][] edges, int[] core)
    {
        var costNumbers = core.SelectMany(state => edges[state])
            .Select(edge => edge.ExactCost)
            .Distinct()
            .Select(KeyValuePair.Create<Fraction, int>)
            .ToDictionary();
        var letters = Array.ConvertAll(core, state =>
            Array.ConvertAll(edges[state], edge =>
                (Cost: costNumbers[edge.ExactCost], Member: Array.BinarySearch(core, edge.Target))
            )
        );
        int[] classes = Graphs.Lump(core.Length, (member, known) =>
            letters[member].Select(letter => (letter.Cost * core.Length) + known[letter.Member]).Order()
        );
        return [.. edges.Select((_, state) => Array.BinarySearch(core, state) is >= 0 and int at ? classes[at] : -1)];
    }
}

/// <summary>A letter without its name. Equal ones can be swapped in any code.</summary>
internal sealed record ClassLetter(Fraction ExactCost, double Cost, int Target)
{
    public T CostAs<T>()
        where T : struct, IComparable<T> => Scalar.IsExact<T>() ? (T)(object)ExactCost : (T)(object)Cost;
}

/// <summary>A letter of a state, with the index of the state that it leads to.</summary>
internal sealed record ChannelEdge(char Letter, Fraction ExactCost, double Cost, int Target)
{
    /// <summary>The channel of plain bits.</summary>
    public static ChannelEdge[][] Bits =>
        [
            [new('0', 1, 1, 0), new('1', 1, 1, 0)],
        ];
}
