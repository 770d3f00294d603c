using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>A question about a total until a stop. A discount γ is a chance of 1 − γ of stopping at each step.</summary>
internal abstract class TotalObjective(Terms terms) : FormObjective(terms)
{
    /// <summary>What is paid on reaching the goal.</summary>
    public virtual double AtGoal => 0;

    /// <summary>The form in which a run goes on at its goals. <see cref="Reduce"/> makes it end there.</summary>
    public override StandardForm FormOf(StateRows rows, Column? costs)
    {
        StandardForm form = PerStep(rows, costs, isMean: false) with
        {
            Weight = 0,
            ExactWeight = _ => 0,
            KeepsTinyValues = Terms.IsChance,
        };
        if (Terms.Discount is { } discount)
        {
            Fraction stopping = 1 - Fraction.FromDouble(discount);
            form = Terms.ExitRates is { } rates
                ? Discounted(form, rates.Values, -Math.Log(discount))
                : form with
                {
                    Factor = discount,
                    Weight = stopping.ToDouble(),
                    ExactWeight = _ => stopping,
                };
        }

        return Terms.Goals?.Extend(form) ?? form;
    }

    public override FormSolution Solve(StandardForm form, IterationOptions options, int[]? first = null)
    {
        if (Terms.Goals is null)
        {
            return TotalSolver.Solve(form, options, first);
        }

        int[] settled = form.Rows.FirstRows[..^1];
        double[] payoffs = Reduce(form, settled, options.Limits.WithGrace(null));
        return SolveEnding(form, payoffs, settled, options);
    }

    public override (T[] Lasting, T[] Passing) Frequencies<T>(StandardForm chain, SearchLimits limits)
    {
        chain = Terms.Goals is null ? chain : chain.EndingAt(Reduce(chain, chain.Rows.FirstRows[..^1], limits));
        var (_, stops, chances) = new FormNumbers<T>(chain).Columns();
        var pattern = new LeakyChain(
            chain.Rows,
            [.. stops.Select(stop => Scalar.ToDouble(stop) + LeakyChain.LeastLeak)],
            limits
        );
        ILeakyChain<T> equations =
            new LinearSystem { Chain = pattern } as ILeakyChain<T>
            ?? MultifrontalSolver.Factor(pattern, MultifrontalSolver.Plan(pattern), chances, stops);
        var visits = new T[chain.StateCount];
        visits[Start] = Scalar.One<T>();
        equations.CountVisits(visits);

        // A run that starts at its end pays nothing.
        visits[Start] = Terms.Goals?.Payoffs(0)[Start] is null or double.NaN ? visits[Start] : default;
        return (visits, new T[visits.Length]);
    }

    /// <summary>Where a run ends, or where the graph alone decides the answer.</summary>
    /// <param name="form">The question's form.</param>
    /// <param name="choice">Receives an action for each such state that attains its payoff.</param>
    /// <param name="limits">What may interrupt the search.</param>
    /// <returns>The payoff in each such state, and NaN in the others.</returns>
    protected virtual double[] Reduce(StandardForm form, int[] choice, SearchLimits limits) =>
        Terms.Goals!.Payoffs(AtGoal);

    /// <summary>Solves the form that ends at the payoffs, and puts them and their actions into the solution.</summary>
    protected FormSolution SolveEnding(StandardForm form, double[] payoffs, int[] settled, IterationOptions options)
    {
        FormSolution found = TotalSolver.Solve(
            form.EndingAt(payoffs),
            double.IsInfinity(payoffs[Start]) ? options with { Report = null, Tolerance = 0 } : options
        );
        for (int state = 0; state < payoffs.Length; state++)
        {
            if (!double.IsNaN(payoffs[state]))
            {
                found.Choice[state] = settled[state];
                found.Values?.High[state] = found.Certificate.Values.High[state] = payoffs[state];
            }
        }

        return double.IsInfinity(payoffs[Start])
            ? found with
            {
                Cost = payoffs[Start],
                ExactCost = null,
                Certificate = found.Certificate with { LowerBound = payoffs[Start] },
                IsProved = true,
            }
            : found;
    }

    /// <summary>In continuous time, the discount for one unit of time is a rate of stopping beside the other rates.</summary>
    private static StandardForm Discounted(StandardForm form, double[] exitRates, double rate)
    {
        StateRows rows = form.Rows;
        var (costs, chances, stops) = (new double[rows.Count], new double[rows.EntryCount], new double[rows.Count]);
        for (int row = 0; row < rows.Count; row++)
        {
            double going = 1 / (1 + (rate / exitRates[row]));
            (costs[row], stops[row]) = (going * rows.Costs[row], 1 / (1 + (exitRates[row] / rate)));
            for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
            {
                chances[entry] = going * rows.Probabilities[entry];
            }
        }

        return form with
        {
            Rows = rows with
            {
                Costs = costs,
                Probabilities = chances,
                GivenExactly = row =>
                    new(
                        Fraction.FromDouble(costs[row]),
                        Array.ConvertAll(chances[rows.Starts[row]..rows.Starts[row + 1]], Fraction.FromDouble)
                    ),
            },
            Weights = stops,
            ExactWeight = row => Fraction.FromDouble(stops[row]),
        };
    }
}
