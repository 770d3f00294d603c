using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// Solves a mean whose best gain may depend on the start. Every policy ends up in an end component, and each of those has one
/// best gain. What remains is the choice of where to end up: a total, in which staying in a component costs its gain once.
/// </summary>
internal static class Endings
{
    /// <summary>Null if the limits do not allow for the policy's evaluation.</summary>
    public static FormSolution? Solve(StandardForm form, EndComponents components, IterationOptions options)
    {
        var (choice, staying) = (form.Rows.FirstRows[..^1], new double[components.Parts.Count]);
        Array.Fill(staying, double.NaN);
        bool areProved = true;
        foreach (var (part, _, best) in SolveComponents(form, components, options, choice))
        {
            (staying[part], areProved) = (
                best.IsProved ? best.Cost : best.Certificate.LowerBound,
                areProved && best.IsProved
            );
        }

        StandardForm free = form.WithCosts(new double[form.Rows.Count], _ => 0) with
        {
            IsMean = false,
            Weight = 0,
            Weights = null,
        };
        var quotient = new Quotient(free, components, staying);
        FormSolution ending = TotalSolver.Solve(
            quotient.Form,
            options.ForPart with
            {
                Start = options.Start is { } start ? quotient.StateOf(start) : null,
                Report = (_, _, lower, upper) =>
                    options.Report?.Invoke(
                        [],
                        [],
                        options.Start is null ? double.NegativeInfinity : lower,
                        areProved && options.Start is not null ? upper : double.PositiveInfinity
                    ),
            }
        );
        quotient.Expand(ending.Choice, choice);
        if (MeanSolver.Evaluate(form.Chain(choice), options.Start, options.LimitsForResult()) is not { } values)
        {
            return null;
        }

        double[] gains = Array.ConvertAll(components.Parts.PartOf, part => ending.Certificate.Values.High[part]);
        double cost = values.GainFrom(options.Start),
            lower = options.Start is not null ? ending.Certificate.LowerBound
            : ending.IsProved ? gains.Max()
            : staying.Where(gain => !double.IsNaN(gain)).Min();
        bool isProved = areProved && ending.IsProved;
        var found = new FormSolution(
            choice,
            cost,
            values,
            new(values with { Gains = gains }, Math.Min(lower, cost)),
            isProved
        );
        return isProved ? WithBestActions(form, WithLessBias(form, found, options), options) : found;
    }

    /// <summary>The best policy that stays in each end component in which time can pass. Its rows are written to <paramref name="choice"/>.</summary>
    public static IEnumerable<(int Part, StandardForm Component, FormSolution Best)> SolveComponents(
        StandardForm form,
        EndComponents components,
        IterationOptions options,
        int[] choice
    )
    {
        int[] stateOf = [.. Enumerable.Repeat(DerivedForms.End, form.StateCount)];
        foreach (int part in components.Components)
        {
            options.Limits.ThrowIfStopped();
            var (component, states, rowOf) = form.Part(components.Parts.Members(part), components.IsExit, [], stateOf);
            FormSolution? best =
                states.Length == 1 ? Loop(component)
                : Stalling.FirstPolicy(component, options.Limits) is { } first
                    ? MeanSolver.Solve(component, options.ForPart, first)
                : null;
            if (best is not null)
            {
                for (int state = 0; state < states.Length; state++)
                {
                    choice[states[state]] = rowOf[best.Choice[state]];
                }

                yield return (part, component, best);
            }
        }
    }

    /// <summary>
    /// Gives a policy whose gains are optimal its own values, and each state the best action over them. With several closed
    /// classes, values that prove the gains need not be the bias.
    /// </summary>
    public static FormSolution WithBestActions(StandardForm form, FormSolution found, IterationOptions options)
    {
        found = found with
        {
            Values = found.Values
                ?? MeanSolver.Evaluate(form.Chain(found.Choice), options.Start, options.LimitsForResult()),
        };
        if (found.Values is not { } values || form.Rows.IsChain)
        {
            return found;
        }

        var bellman = new Bellman<double>(form, [.. found.Choice], options.Limits)
        {
            X = values.High,
            Gain = values.Gain,
            Gains = values.Gains,
        };
        var iteration = new PolicyIteration<double>(
            form,
            bellman.Improve().Changes > 0 ? bellman.Choice : found.Choice,
            options.ForPart,
            options.Limits
        )
        {
            MostRounds = MostRoundsForBestActions(form),
        };
        return bellman.Choice.AsSpan().SequenceEqual(found.Choice)
            ? found
            : Adopt(form, found, SearchLimits.Within(iteration.Run)?.Choice, options);
    }

    /// <summary>Where all actions tie in gain, the best ones may spread by one state a round. The gains are proved either way.</summary>
    private static int MostRoundsForBestActions(StandardForm form) => 12 + (2_000_000 / form.Rows.EntryCount);

    /// <summary>The best policy of a component of one state, of which there may be thousands.</summary>
    private static FormSolution? Loop(StandardForm component)
    {
        double GainOf(int row) =>
            component.WeightOf(row) > 0 ? component.Rows.Costs[row] / component.WeightOf(row) : double.PositiveInfinity;
        int best = Enumerable.Range(0, component.Rows.Count).MinBy(GainOf);
        return double.IsFinite(GainOf(best))
            ? new([best], GainOf(best), null, new(new([0]), GainOf(best)), true)
            : null;
    }

    /// <summary>Among the actions that keep the best gain, looks for those that cost least on the way.</summary>
    private static FormSolution WithLessBias(StandardForm form, FormSolution found, IterationOptions options)
    {
        var (rows, values, costs) = (form.Rows, found.Values!, new double[form.Rows.Count]);
        var drifts = new Bellman<double>(form.WithCosts(costs, _ => 0), found.Choice, options.Limits)
        {
            X = values.Gains ?? new double[rows.TypeCount],
        };
        var (hasTies, least) = (false, Vectors.SmallestAboveZero(rows.Costs));
        for (int state = 0, row = 0; state < rows.TypeCount; state++)
        {
            for (double gain = values.GainFrom(state); row < rows.FirstRows[state + 1]; row++)
            {
                var (drift, _, size) = drifts.Height(state, row);
                bool isTie = drift <= Tolerances.Tie * size;
                hasTies |= isTie && row != found.Choice[state];
                costs[row] =
                    isTie || row == found.Choice[state]
                        ? rows.Costs[row] - (gain * form.WeightOf(row))
                        : double.PositiveInfinity;
            }
        }

        var iteration = new ModifiedPolicyIteration(form.WithCosts(costs, _ => 0), [.. found.Choice], options.Limits);
        var rounds = 0;
        (iteration.Bellman.Floor, iteration.IsEnough) = (1e-26 * least, _ =>
            ++rounds > 4 * MostRoundsForBestActions(form)
        );
        SearchLimits.UntilOutOfTime(() => _ = hasTies && iteration.Approach(MeanSolver.FirstLeak));
        return Adopt(form, found, iteration.SafeChoice, options);
    }

    /// <summary>Takes another policy, unless near ties have added up to a worse gain somewhere.</summary>
    private static FormSolution Adopt(StandardForm form, FormSolution found, int[]? choice, IterationOptions options) =>
        choice is not null
        && !choice.AsSpan().SequenceEqual(found.Choice)
        && MeanSolver.Evaluate(form.Chain(choice), options.Start, options.Limits) is { } values
        && Enumerable
            .Range(0, choice.Length)
            .All(state =>
                values.GainFrom(state) - found.Values!.GainFrom(state)
                <= (Tolerances.Optimality / 8 * Math.Abs(values.GainFrom(state))) + (Tolerances.Tie * values.Scale)
            )
            ? found with
            {
                Choice = [.. choice],
                Values = values,
            }
            : found;
}
