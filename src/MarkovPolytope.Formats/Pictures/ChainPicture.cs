using System.Globalization;
using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>A chain as every picture format draws it: a box for each type, and an arrow for each transition.</summary>
internal sealed record ChainPicture(string Title, ChainBox[] Boxes)
{
    private const int MostTransitions = 5_000;

    public static ChainPicture Of(MarkovChain chain)
    {
        // Each type has a transition, so the states of a huge chain need not even be made.
        if (
            chain.Problem.TypeCount > MostTransitions
            || chain.States.Sum(state => state.Targets.Length) > MostTransitions
        )
        {
            throw FormatErrors.NotDrawable.With(
                $"The chain has more than {MostTransitions:N0} transitions, too many for a picture. See its Policy."
            );
        }

        var (noun, sign) = chain.Problem is ListedProblem { UsesRewards: true } ? ("reward", -1) : ("cost", 1);
        string amount = $"{noun} {Labels.Number(sign * chain.Cost)}";
        string start = $" from {Labels.Name(chain.Problem.Describe(chain.Start ?? 0))}";
        string measure = chain.Discount is { } discount
            ? $"total {amount}{start}, discounted by {discount.ToString(CultureInfo.InvariantCulture)}"
            : $"mean {amount} a step{(chain.Start is null ? "" : start)}";
        bool hasNoChoices = chain.Problem is ListedProblem listed && listed.StateCount == listed.TypeCount;
        return new(
            $"{(chain is MarkovSolution { IsOptimal: true } ? "Optimal chain" : "Chain")}: {measure}",
            [
                .. chain.States.Select(state => new ChainBox(
                    Labels.Name(chain.Problem.Describe(state.Type)),
                    NameOf("type", chain.Problem.TypeNames[state.Type]),
                    hasNoChoices && state.Name == "0" ? "" : Labels.Name(state.Name),
                    noun,
                    sign * state.Cost,
                    chain.Discount is null ? null : sign * chain.Policy[state.Type].Value,
                    chain.StationaryDistribution[state.Type],
                    [.. state.Targets.Zip(state.Probabilities)]
                )),
            ]
        );
    }

    /// <summary>A name as it is, but a bare number after the word that says what it counts.</summary>
    public static string NameOf(string noun, string name) =>
        name.Length > 0 && name.All(char.IsAsciiDigit) ? $"{noun} {Labels.Name(name)}" : Labels.Name(name);
}

/// <param name="Description">The type as messages name it.</param>
/// <param name="Name">The type's own name.</param>
/// <param name="State">The name of the state that is chosen for it; empty if there was no choice, and no name.</param>
/// <param name="Noun">"cost", or "reward" for a problem that was given in rewards.</param>
/// <param name="Amount">That cost or reward.</param>
/// <param name="Total">Under a discount, the expected discounted total from this type on.</param>
/// <param name="Share">The type's stationary weight.</param>
/// <param name="Arrows">The transitions.</param>
internal sealed record ChainBox(
    string Description,
    string Name,
    string State,
    string Noun,
    double Amount,
    double? Total,
    double Share,
    (int Target, double Probability)[] Arrows
)
{
    /// <summary>The lines under the name, each as words and a number: the chosen state's amount, and any total.</summary>
    public (string Words, double Number)[] Amounts => AmountsOf(ChainPicture.NameOf("state", State));

    public static string TextOf((string Words, double Number) line) => $"{line.Words} {Labels.Number(line.Number)}";

    /// <summary>The same lines, with the state called as given.</summary>
    public (string Words, double Number)[] AmountsOf(string state)
    {
        (string, double) step = (State.Length == 0 ? Noun : $"{state}, {Noun}", Amount);
        return Total is { } total ? [step, ("total from here", total)] : [step];
    }
}
