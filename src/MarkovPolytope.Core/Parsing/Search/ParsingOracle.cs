using System.Numerics;
using MarkovPolytope.Chains;
using MarkovPolytope.Parsing.Trees;

namespace MarkovPolytope.Parsing.Search;

/// <summary>The oracle of a parsing problem. One table answers for every type, in floating point or in fractions.</summary>
internal sealed class ParsingOracle(ParsingProblem problem, SearchLimits limits)
    : IStateOracle<double>,
        IStateOracle<Fraction>
{
    // Steps in one query: enough for every division of every cell of 256 symbols and 4,096 words.
    private const long DefaultWorkBudget = 2_500_000_000;

    // Some milliseconds.
    private const long RoughBudget = 200_000;

    // A doubt below this share of the mean parse is rounding in x, and not worth a search.
    private const double Rounding = Tolerances.Optimality / 8;

    // Sums of a tree's gains overflow not far beyond this.
    private const double LargestX = 1e300;

    private SlopeTable<double>? roundedTable;
    private SlopeTable<Fraction>? exactTable;

    public OracleAnswer<double>[] FindLowest(OracleQuery<double> query) =>
        Array.FindIndex(query.X, x => Math.Abs(x) > LargestX) is >= 0 and int far
            ? throw ChainErrors.InvalidPoint.With(
                $"For parsing trees, x{far} must be from {-LargestX} to {LargestX}, not {query.X[far]}."
            )
            : Find(query, problem.Source.Probabilities, problem.Measure.Tails, 1, ref roundedTable);

    public OracleAnswer<Fraction>[] FindLowest(OracleQuery<Fraction> query)
    {
        BigInteger[] before = problem.Source.WeightsBefore;

        // The denominators of x are long, and would make every comparison slow.
        BigInteger scale = query.X.Aggregate(BigInteger.One, (common, x) =>
            common * (x.Denominator / BigInteger.GreatestCommonDivisor(common, x.Denominator))
        );
        return Find(
            query,
            Array.ConvertAll(problem.Source.WholeWeights, weight => new Fraction(weight, before[^1])),
            Array.ConvertAll(before, weight => new Fraction(before[^1] - weight, before[^1])),
            scale,
            ref exactTable
        );
    }

    /// <summary>
    /// What a node of probability 1 gains in length − q·x by its child for each symbol. The words under the last symbol
    /// lead to tree 0 after one more symbol, which is what an x of −1 would be worth.
    /// </summary>
    private static T[] GainsAt<T>(T[] x, T[] probabilities, T[] tails, T scale)
        where T : struct, IComparable<T>
    {
        T[] scaled = [.. x.Select(value => (value - x[0]) * scale), default(T) - scale];
        return
        [
            .. Enumerable
                .Range(0, x.Length)
                .Select(j => (probabilities[j] * (scale + scaled[j])) + (tails[j + 1] * (scaled[j] - scaled[j + 1]))),
        ];
    }

    private OracleAnswer<T>[] Find<T>(
        OracleQuery<T> query,
        T[] probabilities,
        T[] tails,
        T scale,
        ref SlopeTable<T>? table
    )
        where T : struct, IComparable<T>
    {
        if (query.Allowed?[0] == false)
        {
            // Every tree has a leaf.
            return new OracleAnswer<T>[problem.TypeCount];
        }

        if (problem.HasOnlyTunstallTrees)
        {
            ParseRoot tree = TunstallTree.Of(probabilities, problem.WordCount, limits.Cancellation);
            return [query.AnswerWith(problem.Measure.StateOf(tree))];
        }

        table ??= new SlopeTable<T>(probabilities, problem.WordCount, problem.Form == ParsingForm.NoEmptyWord);
        table.Fill(GainsAt(query.X, probabilities, tails, scale), limits);
        return Search(query, table, Array.ConvertAll(tails, tail => tail * scale));
    }

    /// <param name="query">The question.</param>
    /// <param name="table">The bounds at its x.</param>
    /// <param name="units">For each type, what one symbol of mean parse comes to in the table.</param>
    private OracleAnswer<T>[] Search<T>(OracleQuery<T> query, SlopeTable<T> table, T[] units)
        where T : struct, IComparable<T>
    {
        bool[]? allowed = query.Allowed?.Contains(false) == true ? query.Allowed : null;
        long budget =
            allowed is not null ? long.MaxValue
            : query.IsRough ? RoughBudget
            : limits.WorkBudget ?? (limits.HasTimeLimit ? long.MaxValue : DefaultWorkBudget);
        T slack = Scalar.IsExact<T>() ? default : Scalar.From<T>(Math.Max(query.Slack, Rounding * problem.SureLength));
        var search = new SplitSearch<T>(table, problem.Source.Count, allowed, budget, limits);
        var (roots, doubts) = (new Run[]?[problem.TypeCount], new T[problem.TypeCount]);
        for (int type = 0; type < roots.Length; type++)
        {
            var (row, splits) = table.RootOf(type);
            T doubt = search.DoubtOf(row, splits) / units[type];
            bool isSolved = (allowed is not null || doubt > slack) && search.TrySolve(row, splits);
            roots[type] = isSolved || allowed is null ? search.ChildrenOf(row, splits) : null;
            doubts[type] = isSolved ? default : doubt;
        }

        limits.IsBudgetSpent |= !query.IsRough && doubts.Max() > slack && !limits.IsOutOfTime();
        ParseRoot?[] trees = ParseForest.FromSizes(problem.Source.Count, roots, splits =>
            search.ChildrenOf(table.Subtree, splits)
        );
        return Answers(query, Array.ConvertAll(trees, StateOf), doubts, slack);
    }

    private ParsingState? StateOf(ParseRoot? tree)
    {
        limits.Cancellation.ThrowIfCancellationRequested();
        return tree is null ? null : problem.Measure.StateOf(tree);
    }

    /// <summary>
    /// Trees from one table share their subtrees, which keeps a code small. So tied incumbents stay only if all do.
    /// Iteration still ends, since every tree leads to tree 0.
    /// </summary>
    private static OracleAnswer<T>[] Answers<T>(OracleQuery<T> query, ParsingState?[] found, T[] doubts, T slack)
        where T : struct, IComparable<T>
    {
        bool improves = Array.Exists(found, state =>
            state is not null && (query.Incumbents is null || query.Prefers(state, query.Incumbents[state.Type]))
        );
        return Array.ConvertAll(found, state =>
        {
            if (state is null)
            {
                return default;
            }

            T doubt = doubts[state.Type],
                height = state.HeightAt(query.X),
                bound = height - doubt;
            MarkovState kept =
                query.Incumbents?[state.Type] is { } incumbent
                && (!improves || (Scalar.ToDouble(doubt) > Rounding && query.Prefers(incumbent, state)))
                    ? incumbent
                    : state;
            height = kept == state ? height : kept.HeightAt(query.X);
            return new OracleAnswer<T>(kept, height, Scalar.Min(height, bound), doubt > slack && !query.IsRough);
        });
    }
}
