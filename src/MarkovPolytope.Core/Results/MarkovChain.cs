namespace MarkovPolytope.Chains;

/// <summary>One state of each type, and what that chain costs: in the long run, or under another <see cref="Chains.Question"/>.</summary>
/// <remarks>A large chain's shares and further measures are worked out when they are first read, unless there was a time limit.</remarks>
public partial class MarkovChain
{
    private readonly Answer answer;
    private readonly Lazy<PolytopePoint> point;
    private readonly Lazy<(int State, int Row, double Weight)[]> lots;
    private readonly Lazy<IReadOnlyDictionary<string, double>> measures;
    private readonly Lazy<IReadOnlyList<string>> warnings;

    internal MarkovChain(Answer answer)
    {
        (this.answer, Cost) = (answer, answer.Terms.Shown(answer.Evaluation.Cost));
        States = ResultList.Of((IList<MarkovState>)Choices.States);
        foreach (MarkovState state in Choices.States is ListedChain ? [] : Choices.States)
        {
            state.Owner ??= Problem;
        }

        point = new(FindPoint);
        lots = new(() =>
            [
                .. Enumerable
                    .Range(0, States.Count)
                    .SelectMany(state => Choices.RowsOf(state).Select(one => (state, one.Row, one.Weight.ToDouble()))),
            ]
        );
        measures = new(FindMeasures);
        warnings = new(() => ResultList.Of(answer.Warnings().ToArray()));
    }

    /// <summary>The answer from the start: the mean cost of a step in the long run, an expected total, or a chance.</summary>
    public double Cost { get; }

    /// <summary>The cost as a fraction. It is null if it is infinite, and for a large problem unless exact arithmetic was asked for.</summary>
    public Fraction? ExactCost => answer.Evaluation.ExactCost is { } exact ? Terms.Sign * exact : null;

    /// <summary>The negated cost.</summary>
    public double Reward => 0 - Cost;

    /// <summary>The chance of reaching the goal; null for other questions.</summary>
    public double? Probability => Terms.IsChance ? Cost : null;

    /// <summary>The state of each type: at the first step under a horizon, and the likeliest one under limits.</summary>
    public IReadOnlyList<MarkovState> States { get; }

    /// <summary>
    /// The share of the time that is spent in each type, from the start or else from type 0: in the long run, before the
    /// goal, or within the horizon. It is NaN if it could not be found in time.
    /// </summary>
    public StationaryDistribution StationaryDistribution => field ??= new(answer.Evaluation.Shares);

    /// <summary>For a measured chain, where its hyperplanes meet. For a solution, the highest point found on the polytope.</summary>
    public PolytopePoint Point => point.Value;

    /// <summary>
    /// One flat row for each type: its name, its state's name and cost, its share and its value. Under a horizon there is
    /// one for each step and type, and under limits one for each state that a type may take.
    /// </summary>
    public IReadOnlyList<PolicyRow> Policy =>
        ResultList.Of(
            Terms.Question.Horizon is { } steps && Choices.Weights is null
                ? LazyList<PolicyRow>.Of(States.Count * Math.Min(steps, int.MaxValue / States.Count), index =>
                    RowAt(index % States.Count, index / States.Count)
                )
            : Choices.Weights is null ? LazyList<PolicyRow>.Of(States.Count, state => RowAt(state))
            : LazyList<PolicyRow>.Of(lots.Value.Length, index =>
                RowAt(lots.Value[index].State, null, (lots.Value[index].Row, lots.Value[index].Weight))
            )
        );

    /// <summary>One row for every listed state, chosen or not, with its regret. An oracle's problem lists the chosen ones.</summary>
    public IReadOnlyList<ActionRow> Actions => ResultList.Of(LazyList<ActionRow>.Of(Choices.Rows.Count, ActionAt));

    /// <summary>What each numeric column of the problem comes to under this chain and this question.</summary>
    public IReadOnlyDictionary<string, double> Measures => measures.Value;

    /// <summary>What the answer rests on, or leaves out, that you may not expect. The cmdlets write these as warnings.</summary>
    public IReadOnlyList<string> Warnings => warnings.Value;

    /// <summary>The index of the type that the cost is counted from, if one was asked for or the problem names one.</summary>
    public int? Start => Terms.Start;

    /// <summary>The discount γ, if the cost is a discounted total.</summary>
    public double? Discount => Terms.Discount;

    /// <summary>The problem that the states come from.</summary>
    public MarkovProblem Problem => Terms.Problem;

    internal Terms Terms => answer.Terms;

    internal Policy Choices => answer.Policy;

    internal Evaluation Evaluation => answer.Evaluation;

    private protected virtual PolytopePoint FindPoint() => PointOf(state => answer.Evaluation.ValueOf(state, 0), Cost);

    private protected PolytopePoint PointOf(Func<int, double> valueOf, double height)
    {
        double origin = valueOf(0);
        return new(
            [.. Enumerable.Range(0, States.Count).Select(state => (Terms.Sign * (valueOf(state) - origin)) + 0.0)],
            height
        );
    }

    private PolicyRow RowAt(int state, int? step = null, (int Row, double Weight)? lot = null)
    {
        var (evaluation, row) = (answer.Evaluation, lot?.Row ?? Choices.ChoiceAt(step ?? 0)[state]);
        double? gain = evaluation.Gains is { } gains
            ? Terms.Shown(Terms.InRewards ? 0 - gains[state] : gains[state])
            : null;
        return new PolicyCells(
            Problem.TypeNames[state],
            NameOf(state, row),
            (Terms.Column?.Costs ?? Choices.Rows.Costs)[row],
            evaluation.ShareOf(state, step ?? 0) * (lot is null ? 1 : Choices.TimeShareOf(state, row)),
            Terms.Shown(evaluation.ValueOf(state, step ?? 0)),
            Terms.IsChance,
            gain,
            step,
            lot?.Weight
        ).ToRow(Terms.InRewards);
    }

    private ActionRow ActionAt(int row)
    {
        int state = Choices.Rows.StateOfRow(row);
        return new(Problem.TypeNames[state], NameOf(state, row), answer.Evaluation.RegretOf(state, row));
    }

    private string NameOf(int state, int row) =>
        Choices.States is ListedChain listed ? listed.Rows.NameOf(state, row) : States[state].Name;

    private IReadOnlyDictionary<string, double> FindMeasures()
    {
        var found = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);
        foreach (
            Column column in Problem is ListedProblem listed
                ? Column.AllOf(listed).Where(column => column.Name is not null)
                : []
        )
        {
            double cost = column.Name == Terms.Column!.Name ? Cost : answer.Measure(column);
            found.TryAdd(column.Name!, column.IsReward ? 0 - cost : cost + 0.0);
        }

        return ResultList.ByName(found);
    }
}
