using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// Howard's policy iteration as the textbooks give it, for either form and in any kind of number: evaluate the policy by
/// elimination, and give each state its lowest action over those values.
/// </summary>
internal sealed class PolicyIteration<T>(StandardForm form, int[] first, IterationOptions options, SearchLimits limits)
    where T : struct, IComparable<T>
{
    private readonly Bellman<T> bellman = new(form, [.. first], limits);
    private readonly HashSet<ulong> visited = [];
    private readonly LinearSystem? system = Scalar.IsDouble<T>() ? new() : null;
    private Certificate? best;

    /// <summary>Whether T has digits enough for every policy of the problem, so that a fault can only be noise.</summary>
    public Func<bool> HasAllDigits { get; init; } = Scalar.IsExact<T>;

    public int MostRounds { get; init; } = int.MaxValue;

    /// <summary>The last policy that was evaluated, with the best bound so far; null before the first.</summary>
    public FormSolution? Latest { get; private set; }

    public FormSolution Run()
    {
        while (true)
        {
            FormSolution policy = Latest = Evaluate();
            Survey survey = bellman.Improve();
            Latest = Judge(policy, survey);
            bool isEnough = options.IsEnough(
                policy.Values!.High,
                bellman.Choice,
                Latest.Certificate.LowerBound,
                policy.Cost
            );
            if (
                survey.Changes == 0
                || isEnough
                || visited.Count >= MostRounds
                || options.Limits.IsOutOfTime()
                || !visited.Add(Fingerprint.Of<int>(bellman.Choice))
            )
            {
                return Latest;
            }
        }
    }

    private FormSolution Evaluate()
    {
        int[] choice = [.. bellman.Choice];
        StandardForm chain = form.Chain(choice);
        if (
            Latest is not null
            && form.CanStall
            && Stalling.Undo(chain, new StrongParts(chain.Rows), choice, Latest.Choice)
        )
        {
            choice.CopyTo(bellman.Choice, 0);
            chain = form.Chain(choice);
        }

        StateValues values = form.IsMean ? EvaluateMean(chain) : StateValues.Of(bellman.X = Totals(chain, limits));
        T[] answers = form.IsMean ? bellman.Gains ?? [bellman.Gain] : bellman.X;
        T cost = options.Start is { } start && start < answers.Length ? answers[start] : answers.Max();
        return new(choice, Scalar.ToDouble(cost), values, best ?? new(values, double.NegativeInfinity), false)
        {
            ExactCost = cost as Fraction?,
        };
    }

    /// <summary>The totals of a chain that does not stall.</summary>
    public static T[] Totals(StandardForm chain, SearchLimits limits)
    {
        var (costs, stops, chances) = new FormNumbers<T>(chain).Columns();
        var (pattern, totals) = (new LeakyChain(chain.Rows, [], limits), (T[])[.. costs]);
        MultifrontalSolver.Factor(pattern, MultifrontalSolver.Plan(pattern), chances, stops).TotalCosts(totals);
        return totals;
    }

    private StateValues EvaluateMean(StandardForm chain)
    {
        var longRun = new LongRun<T>(chain, limits, system);
        (bellman.Gain, bellman.Gains, bellman.X) = (
            longRun.Gains[0],
            longRun.IsEven ? null : longRun.Gains,
            longRun.Bias()
        );
        return StateValues.Of(longRun, bellman.X, options.Start);
    }

    private FormSolution Judge(FormSolution policy, Survey survey)
    {
        bool isProved = survey.Changes == 0 && (survey.Faults == 0 || HasAllDigits());
        double lower =
            isProved ? policy.Cost
            : form.IsMean ? Math.Min(survey.Lowest, policy.Cost)
            : policy.Cost + survey.Lowest;
        best = isProved || lower >= policy.Certificate.LowerBound ? new(policy.Values!, lower) : policy.Certificate;
        return policy with { Certificate = best, IsProved = isProved };
    }
}
