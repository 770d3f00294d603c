using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>What the methods of one solve share: the oracle, the limits, and the record of what happened.</summary>
internal sealed class SolveRun
{
    private readonly IStateOracle<double> oracle;

    public SolveRun(MarkovProblem problem, SolveOptions options, CancellationToken cancellation)
    {
        Problem = problem;
        Options = options;
        Limits = new SearchLimits(options.TimeLimit, cancellation)
        {
            WorkBudget = options.WorkBudget,
            AllowParallel = options.AllowParallel,
        };
        oracle = problem.CreateOracle(Limits);
    }

    public MarkovProblem Problem { get; }

    public SolveOptions Options { get; }

    public SearchLimits Limits { get; }

    public List<SolverStep> Steps { get; } = [];

    public List<string> Notes { get; } = [];

    public int OracleCalls { get; private set; }

    public bool IsOutOfResources => Limits.IsOutOfTime() || Limits.IsBudgetSpent;

    /// <summary>Whether the oracle's last answers were farther from their bounds than was asked.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>What keeps the bounds apart if no limit does. A method that knows better says so.</summary>
    public SolveOutcome Obstacle { get; set; } = SolveOutcome.OutOfPrecision;

    /// <summary>The outcome of a solve that ends now with a gap.</summary>
    public SolveOutcome Shortfall =>
        Limits.IsOutOfTime() ? SolveOutcome.OutOfTime
        : WasCutShort || Limits.IsBudgetSpent ? SolveOutcome.OutOfBudget
        : Obstacle;

    public OracleAnswer<T>[] Ask<T>(OracleQuery<T> query)
        where T : struct, IComparable<T>
    {
        Limits.Cancellation.ThrowIfCancellationRequested();
        OracleCalls += Problem.TypeCount;
        OracleAnswer<T>[] answers = ((IStateOracle<T>)oracle).FindLowest(query);
        WasCutShort = Array.Exists(answers, answer => answer.IsCutShort);
        return answers;
    }

    public void RecordStep(double[] x, double lowerBound, double upperBound)
    {
        // The exact stage starts a certificate of its own, and the record keeps the best of both.
        lowerBound = Steps.Count > 0 ? Math.Max(lowerBound, Steps[^1].LowerBound) : lowerBound;
        Steps.Add(new SolverStep(Steps.Count + 1, x, Math.Min(lowerBound, upperBound), upperBound));
        Options.Progress?.Report(Steps[^1]);
    }

    public void Note(FormattableString note) => Notes.Add(FormattableString.Invariant(note));
}
