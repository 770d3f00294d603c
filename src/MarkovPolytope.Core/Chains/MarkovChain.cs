using System.Diagnostics.CodeAnalysis;

namespace MarkovPolytope.Chains;

/// <summary>One state of each type, and what that chain costs in the long run.</summary>
public class MarkovChain
{
    // Reading a property must be quick, and exact elimination on more types is not.
    private const int MostTypesForExactCost = 64;

    private readonly Lazy<Fraction?> exactCost;

    internal MarkovChain(MarkovProblem problem, ChainAnalysis<double> chain, PolytopePoint point, Fraction? exactCost)
    {
        Problem = problem;
        States = ResultList.Of(chain.States);
        Cost = chain.Cost + 0.0;
        StationaryDistribution = new StationaryDistribution(chain.Distribution);
        Point = point;
        this.exactCost = new(() =>
            exactCost
            ?? (States.Count <= MostTypesForExactCost ? ChainAnalyser.Analyse<Fraction>(chain.States).Cost : null)
        );
    }

    /// <summary>The mean cost of a step in the long run.</summary>
    public double Cost { get; }

    /// <summary>The cost as a fraction. With more than 64 types it is null, unless exact arithmetic was asked for.</summary>
    public Fraction? ExactCost => exactCost.Value;

    /// <summary>The negated cost.</summary>
    public double Reward => 0 - Cost;

    /// <summary>The state of each type.</summary>
    public IReadOnlyList<MarkovState> States { get; }

    /// <summary>The long-run share of each type. If the chain splits, it is that of a start in type 0.</summary>
    public StationaryDistribution StationaryDistribution { get; }

    /// <summary>For a measured chain, where its hyperplanes meet. For a solution, the highest point found on the polytope.</summary>
    public PolytopePoint Point { get; }

    /// <summary>One flat row for each type: its name, its state's name and cost, its share and its value.</summary>
    public IReadOnlyList<PolicyRow> Policy => ResultList.Of(LazyList<PolicyRow>.Of(States.Count, PolicyAt));

    /// <summary>The index of the type that the cost is counted from, if one was asked for.</summary>
    public int? Start { get; internal init; }

    /// <summary>The discount γ, if the cost is a discounted total.</summary>
    public double? Discount { get; internal init; }

    /// <summary>The problem that the states come from.</summary>
    public MarkovProblem Problem { get; }

    /// <summary>Evaluates the chain of the given states.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="states">One state of each type, in the order of the types.</param>
    /// <param name="exact">Whether to work in rational arithmetic.</param>
    /// <param name="cancellation">Stops a long evaluation.</param>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The third parameters have different types.")]
    public static MarkovChain Measure(
        MarkovProblem problem,
        IReadOnlyList<MarkovState> states,
        bool exact = false,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(states);
        RequireOnePerType(problem, states.Count);
        for (int type = 0; type < states.Count; type++)
        {
            if (states[type].Type != type || states[type].Transitions.Count != states.Count)
            {
                throw ChainErrors.UnknownState.With(
                    $"The state {VisibleText.Quote(states[type].Name)} is not one of {problem.Describe(type)} in this problem."
                );
            }
        }

        ChainAnalysis<Fraction>? exactChain = exact ? ChainAnalyser.Analyse<Fraction>([.. states], cancellation) : null;
        exactChain?.RequireEven(problem, "This chain's long-run cost");
        ChainAnalysis<double> chain = exactChain?.Rounded() ?? ChainAnalyser.Analyse<double>([.. states], cancellation);
        chain.RequireEven(problem, "This chain's long-run cost");
        return new MarkovChain(problem, chain, new PolytopePoint(chain.X, chain.Cost), exactChain?.Cost);
    }

    /// <summary>Evaluates the chain of the given states, from a start or under a discount.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="states">One state of each type, in the order of the types.</param>
    /// <param name="options">Which cost to measure, and how.</param>
    /// <param name="cancellation">Stops a long evaluation.</param>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The third parameters have different types.")]
    public static MarkovChain Measure(
        MarkovProblem problem,
        IReadOnlyList<MarkovState> states,
        MeasureOptions options,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(options);
        return Measure(problem, states, options.Exact, cancellation);
    }

    private PolicyRow PolicyAt(int type)
    {
        var (name, state, share) = (Problem.TypeNames[type], States[type], StationaryDistribution[type]);
        double value = type == 0 ? 0 : Point.X[type - 1];
        return Problem is ListedProblem { UsesRewards: true }
            ? new RewardPolicyRow(name, state.Name, state.Cost, share, value)
            : new PolicyRow(name, state.Name, state.Cost, share, value);
    }

    internal static void RequireOnePerType(MarkovProblem problem, int stateCount)
    {
        if (stateCount != problem.TypeCount)
        {
            throw ChainErrors.UnknownState.With(
                $"A chain needs one state for each of the {problem.TypeCount} types, not {stateCount}."
            );
        }
    }
}
