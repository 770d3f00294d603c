using System.Globalization;
using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>What a diagram says of the answer that a solution or a measured chain holds.</summary>
internal sealed class ChainWords(MarkovChain chain)
{
    private readonly Terms terms = chain.Terms;

    public Behaviour Behaviour { get; } = Behaviour.Of(chain);

    public bool IsChance => terms.IsChance;

    public string Title
    {
        get
        {
            bool isOptimal = chain is MarkovSolution { IsOptimal: true };
            string subject = chain.Problem switch
            {
                ListedProblem { Rows.IsChain: true } => "Chain",
                ListedProblem { Annotations.UsesTableWords: true } => isOptimal ? "Optimal policy" : "Policy",
                _ => isOptimal ? "Optimal chain" : "Chain",
            };
            return $"{subject}: {string.Concat(Phrases())}";
        }
    }

    /// <summary>The long-run share; null if it is not known, or if runs end at a goal or a horizon.</summary>
    public double? ShareOf(int state) =>
        terms is { Goals: null, Question.Horizon: null } && chain.StationaryDistribution[state] is >= 0 and double share
            ? share
            : null;

    public IEnumerable<string> FiguresOf(int state)
    {
        if (!terms.IsMean)
        {
            yield return $"{(IsChance ? "chance" : "total")} from here {Figure(terms.Shown(chain.Evaluation.ValueOf(state, 0)))}";
        }

        if (ShareOf(state) is { } share)
        {
            yield return $"share {Labels.Chance(share)}";
        }
    }

    private static string Named(IReadOnlyList<string> names) => Labels.Name(string.Join(" or ", names));

    private string Figure(double answer) =>
        IsChance ? Labels.Chance(answer) : Labels.Number(Behaviour.ShownSign * answer);

    private IEnumerable<string> Phrases()
    {
        Question question = terms.Question;
        string amount = $"{Labels.Name(Behaviour.CostName)} {Figure(chain.Cost)}",
            unit = question.Per is { } per ? $"for each unit of {Labels.Name(per)}"
            : terms.ExitRates is null ? "a step"
            : "for each unit of time";
        yield return question.Reach is { } goal ? $"chance {Figure(chain.Cost)} of reaching {Named(goal)}"
        : terms.IsMean ? $"mean {amount} {unit}"
        : $"total {amount}";
        yield return question.Avoid is { } avoided ? $" before {Named(avoided)}" : "";
        yield return question.Until is { } end ? $" until {Named(end)}" : "";
        yield return question.Horizon is { } steps
            ? FormattableString.Invariant($" in {steps:N0} step{(steps == 1 ? "" : "s")}")
            : "";
        yield return terms is { IsMean: true, Start: null }
            ? ""
            : $" from {Labels.Name(chain.Problem.TypeNames[Behaviour.Start])}";
        yield return terms.Discount is { } discount
            ? $", discounted by {discount.ToString(CultureInfo.InvariantCulture)}"
            : "";
        yield return terms.Limits.Count > 0 ? ", within its limits" : "";
    }
}
