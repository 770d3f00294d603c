using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>A way to circle for ever on actions of weight 0 at a negative mean cost, which makes the answer unbounded.</summary>
/// <param name="State">A state on the cycle.</param>
/// <param name="Choice">A policy that circles from there.</param>
internal sealed record FallingCycle(int State, int[] Choice)
{
    public static List<FallingCycle> FindAll(StandardForm form, SearchLimits limits)
    {
        StateRows rows = form.Rows;
        bool[] isExit = [.. rows.Costs.Select((cost, row) => form.WeightOf(row) > 0 || form.IsBarred(row))];
        if (!rows.Costs.Where((cost, row) => cost < 0 && !isExit[row]).Any())
        {
            return [];
        }

        var (circling, components) = (
            form with
            {
                IsMean = true,
                Weight = 1,
                Weights = null,
                ExactWeight = _ => 1,
            },
            new EndComponents(rows, limits, isExit)
        );
        var (choice, cycles) = (rows.FirstRows[..^1], new List<FallingCycle>());
        foreach (
            var (part, component, best) in Endings
                .SolveComponents(circling, components, new(limits), choice)
                .Where(one => one.Best.Cost < 0)
        )
        {
            // Costs of both signs can cancel, and leave only their rounding.
            StandardForm chain = component.Chain(best.Choice);
            if (best.Cost < -Tolerances.Optimality / 8 * (MeanSolver.Evaluate(chain, null, limits)?.Scale ?? 0))
            {
                int[] members = [.. components.Parts.Members(part)];
                cycles.Add(
                    new(members.Order().ElementAt(new StrongParts(chain.Rows).ClosedParts(chain.Rows)[0]), choice)
                );
            }
        }

        return cycles;
    }

    public MarkovPolytopeException Unbounded(Terms terms) =>
        ChainErrors.Unbounded.With(
            $"The {(terms.IsMean ? "mean" : "total")} is unbounded: a policy can circle through {terms.Problem.Describe(State)} for as long as it likes{(terms.IsMean ? " while no time passes" : "")}, and {(terms.InRewards == terms.Sign > 0 ? "each round adds to" : "each round takes from")} the {(terms.InRewards ? "reward" : "cost")}."
        );
}
