using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>What the methods of one solve share: the oracle, the limits, and the record of what happened.</summary>
internal sealed class SolveRun
{
    /// <summary>Up to this size, any evaluation is quick, even in exact arithmetic.</summary>
    public const int MostTypesOfSmallProblem = 64;

    // A step keeps its x only up to this size, so that a long record stays small.
    private const int MostTypesToKeepX = 4_096;

    private readonly IStateOracle<double> oracle;
    private ChainEquations? equations;
    private SearchLimits? limitsForResult;

    public SolveRun(MarkovProblem problem, SolveOptions options, CancellationToken cancellation)
    {
        Options = options;
        Limits = new SearchLimits(options.TimeLimit, cancellation)
        {
            WorkBudget = options.WorkBudget,
            AllowParallel = options.AllowParallel,
        };
        Objective = new Objective(problem, options.Start, options.Discount);
        Problem = Objective.LongRunProblem(cancellation);
        Tolerance = options.Tolerance / Objective.CostFor(1.0);
        LargeRows =
            Problem.TypeCount > MostTypesOfSmallProblem || options.TreatsAsLarge
                ? (Problem as ListedProblem)?.Rows
                : null;
        oracle = Problem.CreateOracle(Problem is ListedProblem ? StepLimits : Limits);
    }

    public Objective Objective { get; }

    /// <summary>The problem whose long-run cost is made least, which under a discount is not the given one.</summary>
    public MarkovProblem Problem { get; }

    /// <summary>The states of a listed problem that is not small; otherwise null.</summary>
    public StateRows? LargeRows { get; }

    /// <summary>The gap in the long-run cost that is small enough.</summary>
    public double Tolerance { get; }

    /// <summary>Whether the method is Auto or Iterative.</summary>
    public bool Iterates => Options.Method is SolveMethod.Auto or SolveMethod.Iterative;

    /// <summary>Whether types need their best states even if the cost does not depend on them, since each shows its own cost.</summary>
    public bool WantsEveryType => Options.Discount is not null || Options.Start is not null;

    /// <summary>The limits for evaluating the chain that is returned.</summary>
    public SearchLimits LimitsForResult =>
        limitsForResult ??= Limits.WithGrace(LargeRows is null ? null : Options.Grace);

    /// <summary>The time limit interrupts a step only for a large listed problem, which has bounds without one.</summary>
    private SearchLimits StepLimits => LargeRows is null ? LimitsForResult : Limits;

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
        CountOracleCall();
        OracleAnswer<T>[] answers = ((IStateOracle<T>)oracle).FindLowest(query);
        WasCutShort = Array.Exists(answers, answer => answer.IsCutShort);
        return answers;
    }

    public void CountOracleCall() => OracleCalls = (int)Math.Min(int.MaxValue, (long)OracleCalls + Problem.TypeCount);

    public ChainAnalysis<T> Analyse<T>(IReadOnlyList<MarkovState> states)
        where T : struct, IComparable<T>
    {
        (equations ??= new ChainEquations(StepLimits)).Chain = StateRows.Of(states);
        if (Scalar.IsExact<T>() && Problem.TypeCount > MostTypesOfSmallProblem)
        {
            // The answer in floating point is there to fall back on.
            equations.Limits = Limits;
        }

        return ChainAnalyser.Analyse<T>(states, equations, Options.Start);
    }

    /// <summary>The outcome of a solve that ends now with this chain and this gap.</summary>
    public SolveOutcome OutcomeOf<T>(ChainAnalysis<T> chain, double gap, bool boundsMeet)
        where T : struct, IComparable<T> =>
        chain.HasOneCost && boundsMeet ? SolveOutcome.Proved
        : chain.HasOneCost && Tolerance > 0 && gap <= Tolerance ? SolveOutcome.WithinTolerance
        : Shortfall;

    public void RecordStep<T>(T[] x, double lowerBound, double upperBound)
        where T : struct
    {
        (lowerBound, upperBound) = (Objective.CostFor(lowerBound), Objective.CostFor(upperBound));

        // Each stage starts a certificate of its own, and the record keeps the best of all.
        lowerBound = Steps.Count > 0 ? Math.Max(lowerBound, Steps[^1].LowerBound) : lowerBound;
        double[] kept = x.Length <= MostTypesToKeepX ? Array.ConvertAll(x, Scalar.ToDouble) : [0];
        Steps.Add(new SolverStep(Steps.Count + 1, kept, Math.Min(lowerBound, upperBound), upperBound));
        Options.Progress?.Report(Steps[^1]);
    }

    public void Note(FormattableString note) => Notes.Add(FormattableString.Invariant(note));

    /// <summary>Auto may do anything, but Iterative must say where it left the paper's algorithm.</summary>
    public void NoteIfIterative(FormattableString note)
    {
        if (Options.Method == SolveMethod.Iterative)
        {
            Note(note);
        }
    }
}
