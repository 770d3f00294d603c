using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using MarkovPolytope.Aifv.Search;
using MarkovPolytope.Chains;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv;

/// <summary>The oracle of an AIFV problem: one search for each type of tree, within one budget of work.</summary>
/// <remarks>The searches share nothing and get equal allowances, so their answers do not depend on which thread runs first.</remarks>
internal sealed class TreeOracle(TreeProblem problem, SearchLimits limits)
    : IStateOracle<double>,
        IStateOracle<Fraction>
{
    /// <summary>A few seconds on one core.</summary>
    public const long DefaultWorkBudget = 200_000_000;

    // For one type in a rough round: some milliseconds.
    private const long RoughAllowance = 300_000;

    // Below this much work in a call, waking a thread costs more than it saves. More threads would take more memory.
    private const long LeastWorkToShare = 20_000;
    private const int MaxThreads = 4;

    // The rounding in a bound, as a share of the cost.
    private const double Rounding = 3e-14;

    private readonly RankedProbabilities symbols = problem.Symbols;
    private readonly AifvSource? source = problem.Source;
    private readonly int treeCount = problem.TypeCount;
    private readonly TreeSearch[] searches =
    [
        .. Enumerable.Range(0, problem.TypeCount).Select(_ => new TreeSearch(problem.Symbols)),
    ];
    private readonly ConcurrentStack<SweepSpace> spaces = new();
    private readonly long budget = limits.WorkBudget ?? (limits.HasTimeLimit ? long.MaxValue : DefaultWorkBudget);
    private long spent;

    public OracleAnswer<double>[] FindLowest(OracleQuery<double> query) => Find(query);

    public OracleAnswer<Fraction>[] FindLowest(OracleQuery<Fraction> query) => Find(query);

    private OracleAnswer<T>[] Find<T>(OracleQuery<T> query)
        where T : struct, IComparable<T>
    {
        var answers = new OracleAnswer<T>[treeCount];
        if (query.Allowed?[0] == false)
        {
            // Every tree has a leaf.
            return answers;
        }

        if (treeCount == 1 && source is not null)
        {
            return [query.AnswerWith(TreeState.Of(problem.HuffmanShape, 1, symbols, source))];
        }

        var order = SlotOrder.At(query.X, query.Allowed);
        var window = new SlotWindow(order);
        double[] x = Array.ConvertAll(query.X, Scalar.ToDouble);
        ExactCosts? exact = query.X is Fraction[] exactX ? new ExactCosts(source!.WeightsBefore, exactX) : null;
        double slack = exact is null ? Math.Max(query.Slack, Rounding * (1 + Math.Log2(1 / symbols.Of[0]))) : 0;

        // Half of what is left stays for later calls.
        long allowance = Math.Min((budget - spent) / 2 / treeCount, query.IsRough ? RoughAllowance : long.MaxValue);
        WorkMeter[] meters = Array.ConvertAll(searches, _ => new WorkMeter(allowance, limits));
        ForEachType(type =>
        {
            var incumbent = query.Incumbents?[type] as TreeState;
            SweepSpace space = spaces.TryPop(out SweepSpace? idle) ? idle : new();
            var (shape, lowerBound, isComplete) = searches[type]
                .Find(
                    new TreeTask(symbols, x, order, window, type) { Rules = problem.Rules },
                    incumbent?.Shape,
                    slack,
                    meters[type],
                    exact,
                    space
                );
            spaces.Push(space);
            lowerBound += source?.RawBits ?? 0;
            TreeState state = ReferenceEquals(shape, incumbent?.Shape)
                ? incumbent
                : TreeState.Of(shape, treeCount, symbols, source);
            T height = state.HeightAt(query.X);
            T bound =
                exact is not null && isComplete
                    ? height
                    : Scalar.From<T>(lowerBound - (exact is null ? 0 : Tolerances.Optimality * (1 + lowerBound)))
                        - query.X[type];
            answers[type] = new OracleAnswer<T>(
                state,
                height,
                Scalar.Min(height, bound),
                !isComplete && !query.IsRough
            );
        });
        spent += meters.Sum(meter => meter.Spent);
        limits.IsBudgetSpent = budget - spent <= budget / 16;
        return answers;
    }

    private void ForEachType(Action<int> search)
    {
        if (!limits.AllowParallel || spent + (4L * treeCount * symbols.Count) < LeastWorkToShare)
        {
            for (int type = 0; type < treeCount; type++)
            {
                search(type);
            }

            return;
        }

        try
        {
            Parallel.For(
                0,
                treeCount,
                new ParallelOptions { MaxDegreeOfParallelism = Math.Min(MaxThreads, Environment.ProcessorCount) },
                search
            );
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
