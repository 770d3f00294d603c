using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Contexts.Search;

/// <summary>The oracle of a context problem. It searches each context by itself, in the way that suits its size.</summary>
internal sealed class ContextOracle(ContextProblem problem, SearchLimits limits)
    : IStateOracle<double>,
        IStateOracle<Fraction>
{
    /// <summary>Under a second on one core.</summary>
    public const long DefaultBudget = 30_000_000;

    // Every set of symbols is searched: always, if branching did not finish, and for an exact proof.
    private const int FewSymbols = 8;
    private const int SomeSymbols = 11;
    private const int MostSymbolsForExact = 14;

    // Under a time limit the allowance grows, up to what memory holds of the branches.
    private const long LargestAllowance = 16 * DefaultBudget;

    private const double LeastSlack = 1e-13;

    // Each round solves every type afresh, so rough ones that are finer than this cost more than they save.
    private const double LeastRoughSlack = 3e-4;

    private readonly ContextSource source = problem.Source;
    private readonly int modeCount = problem.TreeCount;
    private readonly Slots slots = new(problem.TreeCount);
    private readonly long budget = limits.WorkBudget ?? DefaultBudget;
    private long spent;
    private (double Height, double[] X, double[] LeastHeights, PriceTree?[] Proofs)? highest;

    /// <summary>The best bound that the queries so far give.</summary>
    public ContextBound Bound =>
        ContextBound.Evened(source, highest!.Value.X, highest.Value.LeastHeights, highest.Value.Proofs);

    public OracleAnswer<double>[] FindLowest(OracleQuery<double> query) => Find(query);

    public OracleAnswer<Fraction>[] FindLowest(OracleQuery<Fraction> query) => Find(query);

    private OracleAnswer<T>[] Find<T>(OracleQuery<T> query)
        where T : struct, IComparable<T>
    {
        var found = new SearchResult?[problem.TypeCount];
        bool[][] allowed = [.. source.Contexts.Select((_, context) => AllowedModes(query, context))];
        long allowance = Math.Max(0, budget - spent) / (IsRough(query) ? 32 : 2);
        Search(query, allowed, found, allowance);
        while (
            limits is { HasTimeLimit: true, WorkBudget: null }
            && !IsRough(query)
            && (allowance = Math.Max(DefaultBudget, 4 * allowance)) <= LargestAllowance
            && !limits.IsOutOfTime()
            && Array.Exists(found, result => IsOpen(result, SlackOf(query)))
        )
        {
            Search(query, allowed, found, allowance);
        }

        OracleAnswer<T>[] answers = [.. found.Select((result, type) => Answer(query, type, result))];
        if (query is { Allowed: null, Gains: null })
        {
            Record(query, answers, found);
        }

        // The first rounds that branch in earnest bring nearly all that branching can.
        limits.IsBudgetSpent = budget - spent <= budget / 4 && Array.Exists(answers, answer => answer.IsCutShort);
        return answers;
    }

    private static bool IsRough<T>(OracleQuery<T> query)
        where T : struct, IComparable<T> => query is { IsRough: true, Slack: > LeastRoughSlack };

    private static double SlackOf<T>(OracleQuery<T> query)
        where T : struct, IComparable<T> => Math.Max(query.IsRough == IsRough(query) ? query.Slack : 0, LeastSlack);

    private static bool IsOpen(SearchResult? result, double slack) => result?.Gap > slack;

    /// <summary>The rarest contexts go first, so that the work which they do not need passes to those that matter more.</summary>
    private void Search<T>(OracleQuery<T> query, bool[][] allowed, SearchResult?[] found, long allowance)
        where T : struct, IComparable<T>
    {
        double[] x = Array.ConvertAll(query.X, Scalar.ToDouble);
        double[][] charges =
        [
            .. x.Chunk(modeCount)
                .Select(
                    (row, context) =>
                        row.Select((value, mode) => allowed[context][mode] ? value : double.PositiveInfinity).ToArray()
                ),
        ];
        double claims = source.Shares.Sum(ClaimOf);
        long end = spent + allowance;
        foreach (int context in Enumerable.Range(0, source.Contexts.Count).OrderBy(context => source.Shares[context]))
        {
            limits.Cancellation.ThrowIfCancellationRequested();
            double claim = ClaimOf(source.Shares[context]);
            long share = (long)((end - spent) * Math.Min(1, claim / claims) / modeCount);
            claims -= claim;
            if (Array.TrueForAll(source.Contexts[context].Next, next => allowed[next].Contains(true)))
            {
                SearchContext(query, context, allowed, charges, found.AsSpan(context * modeCount, modeCount), share);
            }
        }

        double ClaimOf(double share) => share + (0.25 / source.Contexts.Count);
    }

    private void SearchContext<T>(
        OracleQuery<T> query,
        int index,
        bool[][] allowed,
        double[][] charges,
        Span<SearchResult?> found,
        long allowance
    )
        where T : struct, IComparable<T>
    {
        SourceContext context = source.Contexts[index];
        if (modeCount == 1)
        {
            found[0] = new(context.HuffmanLengths, 0, null);
            return;
        }

        int count = context.Source.Count;
        bool wantsSubsets = count <= (Scalar.IsExact<T>() ? MostSymbolsForExact : FewSymbols);
        if (wantsSubsets && (found[0] is { Proof: null } || TrySubsets(query, context, allowed, found)))
        {
            return;
        }

        bool isOpen = false;
        for (int mode = 0; mode < modeCount; mode++)
        {
            if (found[mode] is null || IsOpen(found[mode], SlackOf(query)))
            {
                var task = new SlotTask(
                    slots,
                    context.Source.Probabilities,
                    Array.ConvertAll(context.Next, next => charges[next]),
                    mode
                );
                var meter = new WorkMeter(allowance, limits);
                int[]? incumbent = found[mode]?.Tree
                    ?? (query.Incumbents?[(index * modeCount) + mode] as SlotState)?.Tree;
                SearchResult result = SlotSearch.Find(task, incumbent, SlackOf(query), meter);
                found[mode] = found[mode]?.Gap < result.Gap ? found[mode] : result;
                isOpen |= IsOpen(found[mode], SlackOf(query));
                spent += meter.Spent;
            }
        }

        if (isOpen && !IsRough(query) && count <= SomeSymbols)
        {
            TrySubsets(query, context, allowed, found);
        }
    }

    private bool TrySubsets<T>(OracleQuery<T> query, SourceContext context, bool[][] allowed, Span<SearchResult?> found)
        where T : struct, IComparable<T>
    {
        // Only the differences between modes matter, and x itself can be large enough to swamp them.
        T[][] x = Array.ConvertAll(context.Next, next =>
            Array.ConvertAll(query.X[(next * modeCount)..((next + 1) * modeCount)], value =>
                value - query.X[next * modeCount]
            )
        );
        var meter = new WorkMeter(long.MaxValue, limits);
        Plan[]? plans = new SubsetSearch(problem.Grammar, context.Source).Find(
            x,
            Array.ConvertAll(context.Next, next => allowed[next]),
            meter
        );
        for (int mode = 0; mode < plans?.Length; mode++)
        {
            var tree = new int[context.Source.Count];
            plans[mode]
                .ListSeats<double>(problem.Grammar)
                .ForEach(seat => tree[seat.Rank!.Value] = slots.Of((int)seat.Depth, seat.Seat.Type));
            found[mode] = new(tree, 0, null);
        }

        return plans is not null;
    }

    private OracleAnswer<T> Answer<T>(OracleQuery<T> query, int type, SearchResult? result)
        where T : struct, IComparable<T>
    {
        if (result is null)
        {
            return default;
        }

        SlotState state =
            query.Incumbents?[type] is SlotState old && old.Tree.AsSpan().SequenceEqual(result.Tree)
                ? old
                : SlotState.Of(source, slots, type, result.Tree);
        OracleAnswer<T> answer = query.AnswerWith(state);
        if (result.Proof is null)
        {
            return answer;
        }

        // Prices are in floating point, so they cannot close an exact proof.
        T gap = Scalar.From<T>(result.Gap + (Scalar.IsExact<T>() ? Tolerances.Optimality : 0));
        bool isCutShort = Scalar.IsExact<T>() || (!IsRough(query) && IsOpen(result, SlackOf(query)));
        return new(
            answer.State,
            answer.Height,
            Scalar.Min(answer.LowerBound, state.HeightAt(query.X) - gap),
            isCutShort
        );
    }

    private void Record<T>(OracleQuery<T> query, OracleAnswer<T>[] answers, SearchResult?[] found)
        where T : struct, IComparable<T>
    {
        double[] least =
        [
            .. answers.Chunk(modeCount).Select(modes => modes.Min(answer => Scalar.ToDouble(answer.LowerBound))),
        ];
        double mean = least.Select((height, context) => height * source.Shares[context]).Sum();
        if (!(mean < highest?.Height))
        {
            highest = (
                mean,
                Array.ConvertAll(query.X, Scalar.ToDouble),
                least,
                Array.ConvertAll(found, result => result!.Proof)
            );
        }
    }

    /// <summary>A symbol can lead to any mode of its next context, so a chain that has split need only keep to the cheapest.</summary>
    private bool[] AllowedModes<T>(OracleQuery<T> query, int context)
        where T : struct, IComparable<T>
    {
        int first = context * modeCount;
        bool[] allowed = [.. Enumerable.Range(first, modeCount).Select(query.Allows)];
        if (query.Gains?[first..(first + modeCount)] is { } gains && allowed.Contains(true))
        {
            T least = gains.Where((_, mode) => allowed[mode]).Min();
            allowed = [.. allowed.Select((isAllowed, mode) => isAllowed && !(least < gains[mode]))];
        }

        return allowed;
    }
}
