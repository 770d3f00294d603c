using System.Globalization;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels.Search;

/// <summary>A plan with a symbol in each of its cheapest seats, as a state of a channel problem.</summary>
internal sealed class PlanState : MarkovState
{
    private readonly (double Cost, int Type)[] codewords;

    private PlanState(
        TreeGrammar grammar,
        Plan plan,
        int[] seatOfRank,
        (double Cost, int Type)[] codewords,
        TreeRow row
    )
        : base(plan.Region, "", grammar.TypeCount, row.Cost, row.Targets, row.Probabilities, row.Exact) =>
        (Plan, SeatOfRank, this.codewords) = (plan, seatOfRank, codewords);

    public Plan Plan { get; }

    /// <summary>Each symbol's index in <see cref="Plan.ListSeats"/>.</summary>
    public int[] SeatOfRank { get; }

    /// <summary>The codewords, likeliest symbol first: "1t2 3t0x2" costs 1 and leads to type 2, then two cost 3.</summary>
    public override string Name
    {
        get
        {
            var runs = new List<string>();
            for (int start = 0, end = 1; start < codewords.Length; start = end++)
            {
                while (end < codewords.Length && codewords[end] == codewords[start])
                {
                    end++;
                }

                var (cost, type) = codewords[start];
                string times = end - start > 1 ? FormattableString.Invariant($"x{end - start}") : "";
                runs.Add(string.Create(CultureInfo.InvariantCulture, $"{cost:G12}t{type}{times}"));
            }

            return string.Join(' ', runs);
        }
    }

    /// <summary>The greatest sum of a codeword's cost and x of its next type.</summary>
    public double LatestTime(double[] x) => codewords.Max(codeword => codeword.Cost + x[codeword.Type]);

    /// <summary>Gives the likelier symbols the seats that cost less at x.</summary>
    public static PlanState Of<T>(TreeGrammar grammar, AifvSource source, Plan plan, T[] x)
        where T : struct, IComparable<T>
    {
        var seats = plan.ListSeats<T>(grammar);
        var order = new (T Cost, int Index)[seats.Count];
        for (int index = 0; index < order.Length; index++)
        {
            order[index] = (seats[index].Depth + x[seats[index].Seat.Type], index);
        }

        Array.Sort(order);
        return Of(grammar, source, plan, seats, Array.ConvertAll(order[..source.Count], seat => seat.Index));
    }

    /// <summary>Each way to give the symbols their next types, with the cheapest tree of a type that does so.</summary>
    public static IEnumerable<PlanState> ListTrees(TreeGrammar grammar, AifvSource source, int type)
    {
        var search = new SubsetSearch(grammar, source);
        int[] modes = [.. Enumerable.Range(0, grammar.TypeCount).Where(mode => grammar.IsMode[mode])];
        bool[][] only = Array.ConvertAll(modes, mode => grammar.IsMode.Select((_, other) => other == mode).ToArray());
        double[][] free = [.. Enumerable.Repeat(new double[grammar.TypeCount], source.Count)];
        for (int number = 0; number < Math.Pow(modes.Length, source.Count); number++)
        {
            bool[][] allowed =
            [
                .. Enumerable
                    .Range(0, source.Count)
                    .Select(rank => only[number / (int)Math.Pow(modes.Length, rank) % modes.Length]),
            ];
            Plan plan = search.Find(free, allowed, new WorkMeter(long.MaxValue, new()))![type];
            var seats = plan.ListSeats<double>(grammar);
            yield return Of(
                grammar,
                source,
                plan,
                seats,
                [.. Enumerable.Range(0, seats.Count).OrderBy(index => seats[index].Rank)]
            );
        }
    }

    private static PlanState Of<T>(
        TreeGrammar grammar,
        AifvSource source,
        Plan plan,
        List<(Seat Seat, T Depth, int? Rank)> seats,
        int[] seatOfRank
    )
        where T : struct, IComparable<T>
    {
        var (costs, types) = (new double[source.Count], new int[source.Count]);
        var codewords = new (double Cost, int Type)[source.Count];
        for (int rank = 0; rank < source.Count; rank++)
        {
            var (seat, depth, _) = seats[seatOfRank[rank]];
            codewords[rank] = (costs[rank] = Scalar.ToDouble(depth), types[rank] = seat.Type);
        }

        return new(grammar, plan, seatOfRank, codewords, TreeRow.Of(source, costs, types, () =>
            {
                var exact = plan.ListSeats<Fraction>(grammar);
                return Array.ConvertAll(seatOfRank, seat => exact[seat].Depth);
            }));
    }
}
