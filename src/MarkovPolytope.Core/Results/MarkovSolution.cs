using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>The best chain found, with its certificate: LowerBound ≤ optimum ≤ UpperBound, and one of those is its cost.</summary>
public sealed class MarkovSolution : MarkovChain
{
    private readonly double bound;

    internal MarkovSolution(
        Answer answer,
        Certificate certificate,
        SolveOutcome outcome,
        SolveOptions options,
        SolveLog log
    )
        : base(answer)
    {
        bound = Math.Min(certificate.LowerBound, answer.Evaluation.Cost);
        bound =
            double.IsFinite(bound) || answer.Terms.IsChance ? Terms.Shown(bound)
            : bound > 0 ? bound
            : Terms.Sign * bound;
        (Certificate, Outcome, Method, IsExact) = (certificate, outcome, options.Method, options.Exact);
        (OracleCalls, Steps, NoteData) = (log.OracleCalls, ResultList.Of(log.Steps), log.Notes);
        if (outcome is not (SolveOutcome.Proved or SolveOutcome.WithinTolerance))
        {
            log.Notes.Insert(
                log.Notes.FindLastIndex(note => note is not Note.Unevaluated) + 1,
                new Note.Shortfall(outcome, Gap, Terms.Sign > 0)
            );
        }

        Notes = ResultList.Of(log.Notes.ConvertAll(note => note.ToString()));
    }

    /// <summary>The optimum is no less than this. Where the cost is minimised, it is the height of <see cref="MarkovChain.Point"/>.</summary>
    public double LowerBound => Terms.Sign > 0 ? bound : Cost;

    /// <summary>The optimum is no more than this. Where the cost is minimised, it is the cost.</summary>
    public double UpperBound => Terms.Sign > 0 ? Cost : bound;

    /// <summary>The upper bound less the lower.</summary>
    public double Gap => UpperBound == LowerBound ? 0 : UpperBound - LowerBound;

    /// <summary>Whether the gap is within rounding, or exactly 0 if exact arithmetic was asked for.</summary>
    public bool IsOptimal => Outcome == SolveOutcome.Proved;

    /// <summary>How the solve ended.</summary>
    public SolveOutcome Outcome { get; }

    /// <summary>The method that was asked for.</summary>
    public SolveMethod Method { get; }

    /// <summary>How many times the oracle was asked for the lowest state of a type.</summary>
    public int OracleCalls { get; }

    /// <summary>x, the chain and both bounds at each step.</summary>
    public IReadOnlyList<SolverStep> Steps { get; }

    /// <summary>Why the answer is not proved optimal, and anything that the method did beyond its name.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal Certificate Certificate { get; }

    internal IReadOnlyList<Note> NoteData { get; }

    internal bool IsExact { get; }

    private protected override PolytopePoint FindPoint() => PointOf(state => Certificate.Values.High[state], bound);
}
