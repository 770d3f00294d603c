using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>The paper's method: an ellipsoid that holds the top of the polytope is cut down by the separation oracle, and Prune finds the chain.</summary>
internal static class EllipsoidMethod
{
    // The cuts needed grow as m², and so does the work of each.
    private const int MaxTypeCount = 40;

    // Prune is tried each time the ellipsoid's height above the best point has fallen by this factor.
    private const double PruneInterval = 16;

    // Within this share of the cost, the top is likely to be the vertex that Prune's chain defines.
    private const double VertexPrecision = 1e-7;

    public static void Run(Bracket<double> bracket)
    {
        MarkovProblem problem = bracket.Run.Problem;
        RequireSuitable(problem);
        FindFirstBounds(bracket);
        foreach (Box box in problem.SearchBoxes)
        {
            if (problem.TypeCount == 1 || bracket.ShouldStop || HasCheapestPart(bracket))
            {
                return;
            }

            Search(bracket, box);
            bool pointsOutside = box != problem.Domain && box.FaceViolatedBy(bracket.Chain.X) is not null;
            bracket.Run.Obstacle = pointsOutside ? SolveOutcome.OutOfBox : SolveOutcome.OutOfPrecision;
        }
    }

    private static void RequireSuitable(MarkovProblem problem)
    {
        if (problem.TypeCount > MaxTypeCount)
        {
            throw SolverErrors.ProblemTooLarge.With(
                $"Ellipsoid takes at most {MaxTypeCount} types, and this problem has {problem.TypeCount}. Use Auto."
            );
        }

        if (!problem.SearchBoxes.Any())
        {
            throw SolverErrors.BoundRequired.With(
                $"Ellipsoid needs a box that holds a highest point of the polytope. Give the problem one with -Bound, or use Auto."
            );
        }
    }

    /// <summary>One query bounds the optimum on both sides, which gives the ellipsoid its range of y.</summary>
    private static void FindFirstBounds(Bracket<double> bracket)
    {
        MarkovProblem problem = bracket.Run.Problem;
        double[] start = bracket.Run.FirstX ?? problem.SearchBoxes.First().Clamp(problem.StartingPoint);
        var query = new OracleQuery<double>(start) { Slack = problem.TypeCount > 1 ? 1e-3 : 0 };
        bracket.RecordStep(start, bracket.Offer(bracket.Ask(query)).States);
    }

    /// <summary>Whether the top is reached, but some types cannot get to its cost. A larger box would not help.</summary>
    private static bool HasCheapestPart(Bracket<double> bracket) =>
        bracket.Run.Log.Steps.Count > 1
        && bracket.HasUnreachedPart
        && bracket.CheapestPart - bracket.LowerBound <= Tolerances.Optimality * Math.Abs(bracket.LowerBound);

    private static void Search(Bracket<double> bracket, Box box)
    {
        var ellipsoid = new Ellipsoid(box, bracket.LowerBound, bracket.Chain.Cost);
        double firstGap = bracket.Gap,
            pruneAt = firstGap / PruneInterval,
            precision = firstGap;
        for (int cuts = 0; cuts < MostCuts(box.Lower.Length) && !bracket.ShouldStop; cuts++)
        {
            precision = ellipsoid.Top - bracket.LowerBound;
            if (precision <= FinestPrecision(bracket, firstGap))
            {
                break;
            }

            if (precision <= pruneAt)
            {
                RoundToChain(bracket, box, precision);
                pruneAt = precision / PruneInterval;
            }
            else if (!ellipsoid.Cut(BoxCut(ellipsoid, box) ?? OracleCut(bracket, ellipsoid)))
            {
                // Nothing in the box is higher than the best point, or the oracle can tell no more.
                precision = bracket.Run.WasCutShort ? precision : 0;
                break;
            }
        }

        if (!bracket.IsWithinTolerance)
        {
            RoundToChain(bracket, box, Math.Max(0, precision));
        }
    }

    /// <summary>Volume falls by e^(−1/32m) a cut at the least, which bounds the cuts to full precision.</summary>
    private static int MostCuts(int dimension) => 2_000 * dimension * dimension;

    private static double FinestPrecision(Bracket<double> bracket, double firstGap) =>
        Tolerances.Tie * Math.Max(Math.Abs(bracket.LowerBound), firstGap * Tolerances.Optimality);

    private static void RoundToChain(Bracket<double> bracket, Box box, double precision)
    {
        Prune.OfferChains(bracket, precision);
        if (!bracket.IsClosed && bracket.Chain.IsEven && precision <= VertexPrecision * bracket.Chain.Scale)
        {
            // Following vertices out of the box would be policy iteration under this method's name.
            bracket.Ask(new OracleQuery<double>(box.Clamp(bracket.Chain.X)) { Incumbents = bracket.Chain.States });
        }

        bracket.RecordStep(bracket.X, bracket.Chain.States);
    }

    /// <summary>A face that the centre is beyond, or one that stops the ellipsoid from growing along a direction that no state cuts.</summary>
    private static Hyperplane? BoxCut(Ellipsoid ellipsoid, Box box)
    {
        int dimension = box.Lower.Length;
        int stretched = Enumerable
            .Range(1, dimension - 1)
            .FirstOrDefault(axis => ellipsoid.Reach(axis - 1) > 4 * dimension * (box.Upper[axis] - box.Lower[axis]));
        return box.FaceViolatedBy(ellipsoid.X) ?? (stretched > 0 ? box.Face(stretched, upper: true) : null);
    }

    /// <summary>The lowest hyperplane over the centre if the centre is above it; otherwise "y is at least the best height so far".</summary>
    private static Hyperplane OracleCut(Bracket<double> bracket, Ellipsoid ellipsoid)
    {
        double[] x = ellipsoid.X;

        // With this little slack one of the two cuts is always deep enough.
        var answers = bracket.Ask(
            new OracleQuery<double>(x) { Slack = ellipsoid.Reach(x.Length - 1) / (4 * x.Length) }
        );
        var separating = Hyperplane.Of(answers.MinBy(answer => answer.Height).State!, x.Length);
        var floor = new Hyperplane([.. new double[x.Length - 1], -1], -bracket.LowerBound, null);
        Hyperplane cut = ellipsoid.DepthOf(separating) > ellipsoid.DepthOf(floor) ? separating : floor;
        bracket.RecordStep(x, Array.ConvertAll(answers, answer => answer.State!), cut, ellipsoid.Shown());
        return cut;
    }
}
