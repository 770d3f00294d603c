using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>What the paper's methods share in one search for the top of a polytope: the oracle, the limits and the record.</summary>
/// <param name="problem">The problem whose long-run cost is made least.</param>
/// <param name="terms">The question that this answers.</param>
/// <param name="options">The method, and when to stop.</param>
/// <param name="limits">What ends the search.</param>
/// <param name="log">The record.</param>
internal sealed class PolytopeRun(
    MarkovProblem problem,
    Terms terms,
    SolveOptions options,
    SearchLimits limits,
    SolveLog log
)
{
    private readonly LinearSystem system = new();
    private IStateOracle<double>? oracle;

    public MarkovProblem Problem => problem;

    public Terms Terms => terms;

    public SolveOptions Options => options;

    public SearchLimits Limits => limits;

    public SolveLog Log => log;

    /// <summary>The question's answer is this times the long-run cost.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>What may interrupt a step, and not only end the search after one.</summary>
    public SearchLimits StepLimits
    {
        get => field ?? limits;
        init;
    }

    /// <summary>The caller's first x, if any.</summary>
    public double[]? FirstX { get; init; }

    /// <summary>Turns a chain of this problem into one of the question's.</summary>
    public Func<IReadOnlyList<MarkovState>, IReadOnlyList<MarkovState>> Given { get; init; } = states => states;

    public double[] StartingPoint => FirstX ?? problem.StartingPoint;

    /// <summary>The gap in the long-run cost that is small enough.</summary>
    public double Tolerance => options.Tolerance / Scale;

    /// <summary>Whether the method is Auto or Iterative.</summary>
    public bool Iterates => options.Method is SolveMethod.Auto or SolveMethod.Iterative;

    /// <summary>Whether a type needs its best state even if the chain never visits it. A code has no use for that.</summary>
    public bool WantsEveryType =>
        terms.Problem is ListedProblem or OracleProblem || terms.Discount is not null || terms.Start is not null;

    public bool IsOutOfResources => limits.IsOutOfTime() || limits.IsBudgetSpent;

    /// <summary>Whether the oracle's last answers were farther from their bounds than was asked.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>What keeps the bounds apart if no limit does. A method that knows better says so.</summary>
    public SolveOutcome Obstacle { get; set; } = SolveOutcome.OutOfPrecision;

    /// <summary>The outcome of a search that ends now with a gap.</summary>
    public SolveOutcome Shortfall =>
        limits.IsOutOfTime() ? SolveOutcome.OutOfTime
        : WasCutShort || limits.IsBudgetSpent ? SolveOutcome.OutOfBudget
        : Obstacle;

    public OracleAnswer<T>[] Ask<T>(OracleQuery<T> query)
        where T : struct, IComparable<T>
    {
        limits.Cancellation.ThrowIfCancellationRequested();
        log.CountOracleCalls(problem.TypeCount);
        oracle ??= problem.CreateOracle(terms.Problem is ListedProblem ? StepLimits : limits);
        OracleAnswer<T>[] answers = ((IStateOracle<T>)oracle).FindLowest(query);
        WasCutShort = Array.Exists(answers, answer => answer.IsCutShort);
        return answers;
    }

    /// <summary>Many types take long in fractions, and the answer in floating point is there to fall back on.</summary>
    public ChainAnalysis<T> Analyse<T>(IReadOnlyList<MarkovState> states)
        where T : struct, IComparable<T> =>
        ChainAnalyser.Analyse<T>(
            states,
            terms.Start,
            Scalar.IsExact<T>() && states.Count > StandardForm.MostSmallStates ? limits : StepLimits,
            system
        );

    /// <summary>Auto may do anything, but Iterative must say where it left the paper's algorithm.</summary>
    public void NoteIfIterative(Note note) => log.Notes.AddRange(options.Method == SolveMethod.Iterative ? [note] : []);
}
