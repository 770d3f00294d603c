using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// Column generation (Dantzig and Wolfe, 1960). Each limited column gets a price, and the best policy for the priced costs
/// bounds the optimum from below. The best <see cref="Mixture"/> of the policies so far bounds it from above, and gives the
/// next prices. The limits are met one at a time, by first making each least under those before it.
/// </summary>
internal sealed class PriceSearch<T>(FormObjective objective, Solving run)
    where T : struct, IComparable<T>
{
    private readonly Terms terms = objective.Terms;
    private readonly ListedProblem problem = (ListedProblem)objective.Terms.Problem;
    private readonly Column[] columns = [.. objective.Terms.Limits.Select(limit => limit.Column), objective.Costs!];
    private readonly List<Candidate> candidates = [];
    private StandardForm[] forms = [];
    private Mixture? mixture;

    /// <summary>The limits. One that can be met only to within rounding is raised that far.</summary>
    public Fraction[] Most { get; } = [.. objective.Terms.Limits.Select(limit => Fraction.FromDouble(limit.Most))];

    /// <summary>The best lower bound, and the exact one if fractions are used.</summary>
    public (Certificate Certificate, Fraction Exact)? Bound { get; private set; }

    /// <summary>What the best mixture comes to.</summary>
    public double Value => mixture!.Value.ToDouble();

    /// <summary>The size of the terms in that bound.</summary>
    public double Scale { get; private set; }

    /// <summary>The policies that were found, that draw no lots and keep to the limits, best first.</summary>
    public IEnumerable<Policy> PlainPolicies =>
        from candidate in candidates
        where !candidate.IsCycle && Most.Zip(candidate.Measures).All(pair => pair.Second <= pair.First)
        orderby candidate.Measures[^1]
        select Policy.Of(problem, candidate.Choice) with
        {
            Weights = new Dictionary<int, Fraction>(),
        };

    /// <summary>The policy that visits each action as often as the best mixture does, if any policy does.</summary>
    public Policy Run()
    {
        forms = Array.ConvertAll(columns, column => FormOf(column));
        for (int stage = 0; stage < Most.Length; stage++)
        {
            Minimise(stage);
            if (mixture?.Value > Most[stage])
            {
                bool isRounding =
                    !run.Options.Exact && (mixture.Value - Most[stage]).ToDouble() <= Tolerances.Bellman * Scale;
                Most[stage] = isRounding ? mixture.Value : throw Unmet(stage, mixture.Value);
            }
        }

        Minimise(Most.Length);
        return mixture is null
            ? throw candidates.Last(candidate => candidate.IsCycle).Cycle!.Unbounded(terms)
            : Mix(mixture.Shares);
    }

    private IterationOptions Demands =>
        run.ForIteration with
        {
            Exact = Scalar.IsExact<T>(),
            Tolerance = 0,
            Report = null,
        };

    private StandardForm FormOf(Column column) =>
        objective.FormOf(problem.Rows, column) with
        {
            IsPrecise = run.IsSmall,
        };

    private void Minimise(int stage)
    {
        (Bound, mixture) = (null, null);
        for (
            Fraction[] prices = new Fraction[stage];
            ;
            prices = Scalar.IsExact<T>() ? mixture.Prices : Array.ConvertAll(mixture.Prices, Rounded)
        )
        {
            bool isNew = Add(Price(stage, prices));
            if (candidates.TrueForAll(candidate => candidate.IsCycle))
            {
                Add(PolicyOf(objective.Solve(FormOf(Column.Constant(0, problem.StateCount)), Demands)));
            }

            mixture = Mixture.Best(
                [.. candidates.Select(candidate => (candidate.Measures, candidate.IsCycle))],
                Most.AsSpan(0, stage)
            );
            if (mixture is null || (stage < Most.Length && mixture.Value <= Most[stage]))
            {
                return;
            }

            double lower = Bound?.Certificate.LowerBound ?? double.NegativeInfinity,
                gap = mixture.Value.ToDouble() - lower;
            bool isClosed = Scalar.IsExact<T>()
                    ? mixture.Value == Bound?.Exact
                    : gap <= Tolerances.Optimality / 4 * Scale,
                isLast = stage == Most.Length;
            run.RecordStep(
                [],
                [],
                isLast ? lower : double.NegativeInfinity,
                isLast ? mixture.Value.ToDouble() : double.PositiveInfinity
            );
            if (run.Limits.IsOutOfTime() && !isLast)
            {
                throw new TimeoutException();
            }

            if (
                isClosed
                || (
                    !isNew
                    && Bound is not null
                    && prices.SequenceEqual(
                        Array.ConvertAll(mixture.Prices, price => Scalar.IsExact<T>() ? price : Rounded(price))
                    )
                )
                || (isLast && (gap <= run.Options.Tolerance || run.Limits.IsOutOfTime()))
            )
            {
                return;
            }
        }

        static Fraction Rounded(Fraction price) => Fraction.FromDouble(price.ToDouble());
    }

    /// <summary>The best policy at some prices, or a cycle that gains without end at them. It keeps the bound.</summary>
    private Candidate Price(int stage, Fraction[] prices)
    {
        double[] costs = [.. columns[stage].Costs];
        foreach (var (price, column) in prices.Zip(columns))
        {
            Vectors.Combine(costs, costs, price.ToDouble(), column.Costs);
        }

        StandardForm form = FormOf(
            new(null, costs, row =>
                prices
                    .Zip(columns)
                    .Aggregate(columns[stage].ExactCost(row), (sum, term) =>
                        sum + (term.First * term.Second.ExactCost(row))
                    )
            )
        );
        if (objective.FallingCycles(form, run.LimitsForResult).FirstOrDefault() is { } cycle)
        {
            StandardForm circling = form.Chain(cycle.Choice) with
            {
                IsMean = true,
                Weight = 1,
                Weights = null,
                ExactWeight = _ => 1,
            };
            return Measured(
                cycle.Choice,
                new LongRun<T>(circling, run.LimitsForResult).FrequenciesFrom(cycle.State)
            ) with
            {
                Cycle = cycle,
            };
        }

        int[]? first = candidates.FindLast(candidate => !candidate.IsCycle)?.Choice;
        FormSolution found = objective.Solve(form, Demands, form.CanStall || first is null ? null : [.. first]);
        Candidate best = PolicyOf(found);
        Fraction charge = prices.Zip(Most).Aggregate(Fraction.Zero, (sum, term) => sum + (term.First * term.Second));
        double lower = found.Certificate.LowerBound - charge.ToDouble();
        if (Bound is null || !(lower < Bound.Value.Certificate.LowerBound))
        {
            Fraction exact = found is { IsProved: true, ExactCost: { } cost }
                ? cost - charge
                : Fraction.FromDouble(Math.Max(lower, -double.MaxValue));
            Bound = (
                found.Certificate with
                {
                    LowerBound = Scalar.IsExact<T>() ? exact.ToDouble() : lower,
                    Prices = prices,
                },
                exact
            );
            Scale =
                best.Choice.Zip(best.Lasting)
                    .Where(one => !Scalar.IsZero(one.Second))
                    .Sum(one => Scalar.ToDouble(one.Second) * Math.Abs(forms[stage].Rows.Costs[one.First]))
                + prices.Zip(best.Measures).Sum(term => Math.Abs((term.First * term.Second).ToDouble()))
                + Math.Abs(charge.ToDouble());

            // A cost of 0 has no size for its rounding to be a share of.
            Scale = Scale > 0 ? Scale : 1e3 * Tolerances.Optimality * Vectors.SmallestAboveZero(costs);
        }

        return best;
    }

    private Candidate PolicyOf(FormSolution found) =>
        double.IsInfinity(found.Cost) && found.IsProved
            ? throw ChainErrors.LimitsCannotBeMet.With(
                $"From {terms.Problem.Describe(objective.Start)} no policy surely reaches the goal, so none keeps to the limits."
            )
            : Measured(found.Choice, objective.Frequencies<T>(forms[0].Chain(found.Choice), run.LimitsForResult));

    private Candidate Measured(int[] choice, (T[] Lasting, T[] Passing) visits)
    {
        Fraction MeasureOf(StandardForm form)
        {
            var (numbers, total) = (new FormNumbers<T>(form), default(Total<T>));
            for (int state = 0; state < choice.Length; state++)
            {
                total.Add(
                    Scalar.IsZero(visits.Lasting[state]) ? default : visits.Lasting[state] * numbers.Cost(choice[state])
                );
            }

            return ToFraction(total.Value);
        }

        return new(choice, visits.Lasting, visits.Passing, Array.ConvertAll(forms, MeasureOf));
    }

    private bool Add(Candidate candidate)
    {
        bool isNew = !candidates.Exists(known =>
            known.IsCycle == candidate.IsCycle && known.Measures.SequenceEqual(candidate.Measures)
        );
        candidates.AddRange(isNew ? [candidate] : []);
        return isNew;
    }

    /// <summary>Mixes the policies' visits, and not their actions. A state that they do not visit in the long run mixes its visits on the way.</summary>
    private Policy Mix(Fraction[] shares)
    {
        var used = candidates
            .Zip(shares)
            .Where(pair => pair.Second > 0)
            .OrderBy(pair => (pair.First.IsCycle, -pair.Second))
            .ToArray();
        var (choice, weights) = (used[0].First.Choice[..problem.TypeCount], new Dictionary<int, Fraction>());
        foreach (
            int state in Enumerable
                .Range(0, choice.Length)
                .Where(state => Array.Exists(used, one => one.First.Choice[state] != choice[state]))
        )
        {
            bool lasts = Array.Exists(used, one => one.First.Lasting[state] > default(T));
            var visits = used.Select(one =>
                    (
                        Row: one.First.Choice[state],
                        Count: one.Second * ToFraction((lasts ? one.First.Lasting : one.First.Passing)[state])
                    )
                )
                .Where(one => one.Count > 0)
                .GroupBy(
                    one => one.Row,
                    (row, all) => (Row: row, Count: all.Aggregate(Fraction.Zero, (sum, one) => sum + one.Count))
                )
                .ToArray();
            Fraction total = visits.Aggregate(Fraction.Zero, (sum, one) => sum + one.Count);
            choice[state] = visits.Length > 0 ? visits.MaxBy(one => one.Count).Row : choice[state];
            Array.ForEach(visits.Length > 1 ? visits : [], one => weights[one.Row] = one.Count / total);
        }

        return Policy.Of(problem, choice) with
        {
            Weights = weights,
        };
    }

    private MarkovPolytopeException Unmet(int stage, Fraction least)
    {
        string others = stage == 0
                ? ""
                : $" within the {(stage == 1 ? "limit" : "limits")} on {VisibleText.List(columns[..stage].Select(column => column.Name!))}",
            exact = Scalar.IsExact<T>() && !least.Denominator.IsOne ? $" ({least})" : "";
        return ChainErrors.LimitsCannotBeMet.With(
            $"No policy keeps {VisibleText.Quote(columns[stage].Name!)} to {terms.Limits[stage].Most}. The least that can be reached{others} is {least.ToDouble():G15}{exact}."
        );
    }

    private static Fraction ToFraction(T value) => value as Fraction? ?? Fraction.FromDouble(Scalar.ToDouble(value));

    /// <summary>A policy, or a cycle, with its visits to each state and what each column comes to.</summary>
    private sealed record Candidate(int[] Choice, T[] Lasting, T[] Passing, Fraction[] Measures)
    {
        public FallingCycle? Cycle { get; init; }

        public bool IsCycle => Cycle is not null;
    }
}
