using System.Diagnostics.CodeAnalysis;

namespace MarkovPolytope.Chains;

/// <summary>One state of each type, and what that chain costs in the long run.</summary>
public partial class MarkovChain
{
    // Reading a property must be quick, and exact elimination on more types is not.
    private const int MostTypesForExactCost = 64;

    private readonly Lazy<Fraction?> exactCost;

    // Null without a discount, when the values are the point's x.
    private readonly double[]? totals;

    /// <param name="objective">Which cost is meant.</param>
    /// <param name="states">The states, of the problem as it was given.</param>
    /// <param name="chain">Their analysis under the objective.</param>
    /// <param name="point">The point to show.</param>
    /// <param name="exactCost">The analysis's cost as a fraction, if that is known.</param>
    /// <param name="limits">For the shares under a discount, which need an evaluation of their own.</param>
    internal MarkovChain(
        Objective objective,
        IReadOnlyList<MarkovState> states,
        ChainAnalysis<double> chain,
        PolytopePoint point,
        Fraction? exactCost,
        SearchLimits limits
    )
    {
        (Problem, Start, Discount, Point) = (objective.Problem, objective.Start, objective.Discount?.Factor, point);
        States = ResultList.Of((IList<MarkovState>)states);
        Cost = objective.CostFor(chain.Cost) + 0.0;
        if (objective.Discount is { } discount)
        {
            var equations = new ChainEquations(limits) { Chain = StateRows.Of(states) };
            totals = chain.Totals ?? discount.Totals(equations, Cost, chain.X);
            chain = ChainAnalyser.TryFindShares(states, equations, Start)
                ?? ChainAnalysis<double>.Unevaluated(states, Cost, chain.X, Start);
        }

        StationaryDistribution = new StationaryDistribution(chain.Distribution);
        this.exactCost = new(() =>
            exactCost is not null || states.Count <= MostTypesForExactCost
                ? objective.CostFor(exactCost ?? objective.Analyse<Fraction>(states, new SearchLimits()).Cost)
                : null
        );
    }

    /// <summary>The mean cost of a step in the long run, or under a discount the expected total from the start.</summary>
    public double Cost { get; }

    /// <summary>The cost as a fraction. With more than 64 types it is null, unless exact arithmetic was asked for.</summary>
    public Fraction? ExactCost => exactCost.Value;

    /// <summary>The negated cost.</summary>
    public double Reward => 0 - Cost;

    /// <summary>The state of each type.</summary>
    public IReadOnlyList<MarkovState> States { get; }

    /// <summary>The long-run share of each type, from the start or else from type 0. NaN if it could not be found in time.</summary>
    public StationaryDistribution StationaryDistribution { get; }

    /// <summary>For a measured chain, where its hyperplanes meet. For a solution, the highest point found on the polytope.</summary>
    public PolytopePoint Point { get; }

    /// <summary>One flat row for each type: its name, its state's name and cost, its share and its value.</summary>
    public IReadOnlyList<PolicyRow> Policy => ResultList.Of(LazyList<PolicyRow>.Of(States.Count, PolicyAt));

    /// <summary>The index of the type that the cost is counted from, if one was asked for.</summary>
    public int? Start { get; }

    /// <summary>The discount γ, if the cost is a discounted total.</summary>
    public double? Discount { get; }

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
    ) => Measure(problem, states, new MeasureOptions { Exact = exact }, cancellation);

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
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(states);
        ArgumentNullException.ThrowIfNull(options);
        var objective = new Objective(problem, options.Start, options.Discount);
        var limits = new SearchLimits(options.TimeLimit, cancellation);
        try
        {
            states = Checked(problem, states);
            return options.Exact
                ? Measure<Fraction>(objective, states, limits, null)
                : Measure<double>(objective, states, limits, options.Progress);
        }
        catch (TimeoutException)
        {
            throw ChainErrors.TimeLimitExceeded.With(
                $"The time limit of {options.TimeLimit?.TotalSeconds:G4} s passed before the chain of {states.Count:N0} types was measured."
            );
        }
    }

    private static MarkovChain Measure<T>(
        Objective objective,
        IReadOnlyList<MarkovState> states,
        SearchLimits limits,
        IProgress<double>? progress
    )
        where T : struct, IComparable<T>
    {
        ChainAnalysis<T> analysis = objective.Analyse<T>(states, limits, progress);
        analysis.RequireOneCost(objective.Problem, "This chain's");
        ChainAnalysis<double> chain = analysis.Rounded();
        var point = new PolytopePoint(chain.X, objective.CostFor(chain.Cost));
        return new MarkovChain(objective, states, chain, point, analysis.Cost as Fraction?, limits);
    }

    /// <summary>A copy that the caller cannot change, of states that fit the problem.</summary>
    private static IReadOnlyList<MarkovState> Checked(MarkovProblem problem, IReadOnlyList<MarkovState> states)
    {
        RequireOnePerType(problem, states.Count);
        states = ResultList.Unwrapped(states);
        if (states is ListedChain)
        {
            return states;
        }

        for (int type = 0; type < states.Count; type++)
        {
            if (states[type].Type != type || states[type].TypeCount != states.Count)
            {
                throw ChainErrors.UnknownState.With(
                    $"The state {VisibleText.Quote(states[type].Name)} is not one of {problem.Describe(type)} in this problem."
                );
            }
        }

        return states.ToArray();
    }

    private PolicyRow PolicyAt(int type)
    {
        var (name, cost) = ResultList.Unwrapped(States) is ListedChain { Rows: var rows, Choice: var choice }
            ? (rows.NameOf(type, choice[type]), rows.Costs[choice[type]])
            : (States[type].Name, States[type].Cost);
        double value = totals?[type] ?? (type == 0 ? 0 : Point.X[type - 1]);
        return Problem is ListedProblem { UsesRewards: true }
            ? new RewardPolicyRow(Problem.TypeNames[type], name, cost, StationaryDistribution[type], value)
            : new PolicyRow(Problem.TypeNames[type], name, cost, StationaryDistribution[type], value);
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
