using System.Globalization;
using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>What a diagram says of the answer that a solution or a measured chain holds.</summary>
internal sealed class ChainWords(MarkovChain chain)
{
    private readonly Behaviour behaviour = Behaviour.Of(chain);

    public string Title
    {
        get
        {
            string amount = $"{Labels.Name(behaviour.CostName)} {Labels.Number(behaviour.ShownSign * chain.Cost)}";
            string start = $" from {Labels.Name(chain.Problem.TypeNames[behaviour.Start])}";
            string measure = chain.Discount is { } discount
                ? $"total {amount}{start}, discounted by {discount.ToString(CultureInfo.InvariantCulture)}"
                : $"mean {amount} a step{(chain.Start is null ? "" : start)}";
            bool isOptimal = chain is MarkovSolution { IsOptimal: true };
            string subject = chain switch
            {
                { Problem: ListedProblem { Rows.IsChain: true } } => "Chain",
                { Problem: ListedProblem { Annotations.UsesTableWords: true } } => isOptimal
                    ? "Optimal policy"
                    : "Policy",
                _ => isOptimal ? "Optimal chain" : "Chain",
            };
            return $"{subject}: {measure}";
        }
    }

    /// <summary>The long-run share, or 0 if it is not known.</summary>
    public double ShareOf(int state) => chain.StationaryDistribution[state] is > 0 and double share ? share : 0;

    public IEnumerable<string> FiguresOf(int state)
    {
        if (chain.Discount is not null)
        {
            yield return $"total from here {Labels.Number(behaviour.ShownSign * chain.Policy[state].Value)}";
        }

        if (chain.StationaryDistribution[state] is >= 0 and double share)
        {
            yield return $"share {Labels.Number(share)}";
        }
    }
}
