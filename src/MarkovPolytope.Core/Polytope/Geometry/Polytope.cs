namespace MarkovPolytope.Chains;

/// <summary>The Markov-chain polytope of a problem: the points (x, y) that lie under every state's hyperplane.</summary>
public static class Polytope
{
    /// <summary>The envelopes g_k, their minimum h and the chain S over a point.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="x">x₁ to x_(m−1).</param>
    /// <param name="allowedTypes">Count only states that move to these types alone; null allows all.</param>
    /// <param name="cancellation">Stops a long search.</param>
    public static EnvelopePoint PointAt(
        MarkovProblem problem,
        IReadOnlyList<double> x,
        IEnumerable<int>? allowedTypes = null,
        CancellationToken cancellation = default
    )
    {
        double[] point = WithinDomain(problem, x);
        var query = new OracleQuery<double>(point)
        {
            Allowed = allowedTypes is null ? null : Mask(problem, allowedTypes),
        };
        var answers = problem.CreateOracle(new SearchLimits(null, cancellation)).FindLowest(query);
        for (int type = 0; type < answers.Length; type++)
        {
            OracleAnswer<double> answer = answers[type];
            answer.State?.Owner ??= problem;
            if (answer.State?.StaysWithin(query.Allowed) == false)
            {
                throw OracleFault.At(
                    problem.Describe(type),
                    point,
                    ChainErrors.InvalidOracleState,
                    $"the state {VisibleText.Quote(answer.State.Name)}, which moves to a type that is not among the allowed ones"
                );
            }

            if (answer.IsCutShort)
            {
                throw ChainErrors.SearchIncomplete.With(
                    $"The search ran out of work at this point. The envelope of {problem.Describe(type)} lies between {answer.LowerBound} and {answer.Height}."
                );
            }
        }

        return new EnvelopePoint(
            point,
            Array.ConvertAll(answers, answer => answer.State is null ? double.PositiveInfinity : answer.Height),
            Array.ConvertAll(answers, answer => answer.State)
        );
    }

    /// <summary>Says whether (x, y) is in the polytope, and otherwise gives a hyperplane that separates them.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="x">x₁ to x_(m−1).</param>
    /// <param name="y">The height.</param>
    /// <param name="cancellation">Stops a long search.</param>
    public static Separation Separate(
        MarkovProblem problem,
        IReadOnlyList<double> x,
        double y,
        CancellationToken cancellation = default
    )
    {
        double[] point = WithOrigin(problem, x);
        if (!double.IsFinite(y))
        {
            throw ChainErrors.InvalidPoint.With($"y must be a finite number, not {y}.");
        }

        if (problem.Domain?.FaceViolatedBy(point) is { } face)
        {
            return new Separation(null, face);
        }

        EnvelopePoint surface = PointAt(problem, x, null, cancellation);
        MarkovState lowest = surface.States.MinBy(state => surface.Envelopes[state!.Type])!;
        return new Separation(
            surface.Y,
            y <= surface.Y + RoundingOf(lowest, point) ? null : Hyperplane.Of(lowest, problem.TypeCount)
        );
    }

    /// <summary>A caller's x with x₀ = 0 before it, if the problem's oracle can answer there.</summary>
    internal static double[] WithinDomain(MarkovProblem problem, IReadOnlyList<double> x)
    {
        double[] point = WithOrigin(problem, x);
        return problem.Domain?.FaceViolatedBy(point) is { } face
            ? throw ChainErrors.InvalidPoint.With(
                $"This problem's envelopes are known only within {(problem.Domain.Upper[^1] == 1 ? "the unit cube" : "a cube")}, and the point breaks {face}."
            )
            : point;
    }

    private static double RoundingOf(MarkovState state, double[] x) =>
        Tolerances.Optimality * (Math.Abs(state.Cost) + state.SizeOfChange(x));

    private static double[] WithOrigin(MarkovProblem problem, IReadOnlyList<double> x)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(x);
        if (x.Count != problem.TypeCount - 1)
        {
            throw ChainErrors.InvalidPoint.With(
                $"A problem of {problem.TypeCount} types needs an x of {problem.TypeCount - 1} numbers, one for each type after the first, not {x.Count}."
            );
        }

        double[] point = [0, .. x];
        int bad = Array.FindIndex(point, value => !double.IsFinite(value));
        return bad < 0
            ? point
            : throw ChainErrors.InvalidPoint.With($"x{bad} must be a finite number, not {point[bad]}.");
    }

    private static bool[] Mask(MarkovProblem problem, IEnumerable<int> types)
    {
        var allowed = new bool[problem.TypeCount];
        foreach (int type in types)
        {
            allowed[
                type >= 0 && type < allowed.Length
                    ? type
                    : throw ChainErrors.UnknownType.With(
                        $"There is no type {type}: the types are 0 to {allowed.Length - 1}."
                    )
            ] = true;
        }

        return allowed;
    }
}
