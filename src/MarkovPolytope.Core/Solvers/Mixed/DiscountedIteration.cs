using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// Policy iteration on the discounted totals themselves. A discount γ is a leak of (1 − γ)/γ, under which x is γ times the
/// total. Far from any cost that is tiny, and it keeps its digits here, where a difference from another type's would not.
/// </summary>
internal sealed class DiscountedIteration
{
    /// <summary>Nearer 1, the totals are mostly one constant, and their differences compare states better.</summary>
    public const double LeastReturn = 1e-6;

    private const int MostUnclearRounds = 5;
    private const int RoundsBeforeRouting = 8;
    private const int MostCorrections = 4;

    // Each type's allowance, as shares of what its leak takes, and of the least cost. The first lowers a total v by
    // about this share, times ln(1/v).
    private const double LeakShare = 1e-15;
    private const double CostShare = Tolerances.Negligible * 1e-20;

    private readonly Estimate estimate;
    private readonly Discount discount;
    private readonly StateRows changedRows;
    private readonly ChainEquations equations;
    private readonly Action<double, double> report;
    private readonly double[] leaks;
    private readonly double[] change;
    private readonly double leak;
    private ILeakyChain<double> leaky = null!;

    /// <param name="run">A solve of a large listed problem, under a discount above 0.</param>
    /// <param name="first">The chain to start from.</param>
    /// <param name="report">Told of the bounds after each round, as long-run costs of the changed problem.</param>
    public DiscountedIteration(SolveRun run, int[] first, Action<double, double> report)
    {
        var (rows, limits) = (((ListedProblem)run.Objective.Problem).Rows, run.Limits);
        (discount, changedRows, this.report) = (run.Objective.Discount!, run.LargeRows!, report);
        leak = discount.Return / discount.Factor;
        (estimate, equations) = (new Estimate(rows, limits) { Leak = leak }, new ChainEquations(limits));
        (leaks, change) = (new double[rows.TypeCount], new double[rows.TypeCount]);
        Array.Fill(leaks, leak);
        first.CopyTo(estimate.Choice, 0);
    }

    public double Lower { get; private set; } = double.NegativeInfinity;

    /// <summary>The last chain that was evaluated, as one of the changed problem; null before the first.</summary>
    public ChainAnalysis<double>? Best { get; private set; }

    private double CostAtStart => leak * estimate.X[discount.Start];

    private bool HasFailed => leaky is KrylovSolver { HasFailed: true };

    /// <summary>Iterates until the gap is within the tolerance, or within rounding, or x cannot be refined.</summary>
    public void Run(double tolerance)
    {
        if (Iterate(tolerance) && IteratePrecisely())
        {
            // Afresh and without the allowances, so that a total of 0 is exactly 0.
            SolveForTotals();
            estimate.FindHeightsPrecisely(change);
            Correct();
            KeepAsBest(FindScale());
        }
    }

    /// <summary>Policy iteration in doubles. False if there is no need, or no way, to go on.</summary>
    private bool Iterate(double tolerance)
    {
        for (int round = 1, unclearRounds = 0; ; round++)
        {
            bool isNew = estimate.VisitChain();
            Prepare();
            SolveForTotals();
            KeepAsBest(Math.Abs(CostAtStart));
            if (!isNew || unclearRounds == MostUnclearRounds || HasFailed)
            {
                return !HasFailed;
            }

            Survey survey = estimate.ChooseLowest();
            Record(survey.Lowest);
            bool isNear = tolerance > 0 && CostAtStart - Lower <= tolerance;
            if (survey.Changes == 0 || isNear)
            {
                return !isNear;
            }

            unclearRounds = survey.ClearChanges == 0 ? unclearRounds + 1 : 0;
            if (round >= RoundsBeforeRouting && int.IsPow2(round))
            {
                RouteToCheapest();
            }

            estimate.LookAhead(0, leak, Math.Max(equations.Effort, 4.0 * estimate.Rows.EntryCount));
        }
    }

    /// <summary>News of a distant reward spreads slowly, so this tries sending every type toward it at once.</summary>
    private void RouteToCheapest()
    {
        double[] oldX = [.. estimate.X];
        int[] oldChoice = [.. estimate.Choice];
        double least = Vectors.Range(oldX).Least;
        new Routes(estimate.Rows).Choose(type => oldX[type] == least, estimate.Choice);
        Prepare();
        SolveForTotals();
        estimate.KeepLower(oldX, oldChoice);
    }

    /// <summary>Aims each height at its allowance. Once no state is much lower, none is below 0, and x bounds every total.</summary>
    private bool IteratePrecisely()
    {
        double least = CostShare * estimate.LeastCost;
        estimate.ForgetVisits();
        while (true)
        {
            estimate.Surplus = Array.ConvertAll(estimate.X, x => least + (LeakShare * leak * Math.Abs(x)));
            for (int corrections = 0; !estimate.MeetsAllowances(change); corrections++)
            {
                if (corrections == MostCorrections || HasFailed)
                {
                    return false;
                }

                Correct();
            }

            Survey survey = estimate.ChooseLowestPrecisely(0);
            Record(Math.Min(0, survey.Lowest));
            if (survey.Changes == 0 || !estimate.VisitChain())
            {
                return survey.Changes == 0;
            }

            Prepare();
        }
    }

    /// <summary>The size of the terms in the cost.</summary>
    private double FindScale()
    {
        double[] sizes = Array.ConvertAll(equations.Chain.Costs, Math.Abs);
        leaky.TotalCosts(sizes);
        return leak * sizes[discount.Start];
    }

    /// <summary>The changed chain's shares are left unknown, since a result shows those of the given one.</summary>
    private void KeepAsBest(double scale)
    {
        var x = new double[change.Length];
        estimate.CopyPointTo(x);
        var states = new ListedChain(changedRows, [.. estimate.Choice]);
        Best = HasFailed
            ? Best
            : ChainAnalysis<double>.Unevaluated(states, CostAtStart, Undiscounted(x), discount.Start) with
            {
                Scale = scale,
                Totals = Undiscounted(estimate.X),
            };
    }

    private double[] Undiscounted(double[] x) => Array.ConvertAll(x, value => value / discount.Factor);

    private void Prepare()
    {
        equations.Chain = estimate.Chain();
        leaky = equations.Leaking(leaks);
    }

    private void SolveForTotals()
    {
        equations.Chain.Costs.CopyTo(estimate.X, 0);
        Array.Clear(estimate.XLow);
        leaky.TotalCosts(estimate.X);
    }

    private void Correct()
    {
        leaky.TotalCosts(change);
        estimate.MovePrecisely(change);
    }

    private void Record(double lowest)
    {
        Lower = Math.Max(Lower, CostAtStart + lowest);
        report(Lower, CostAtStart);
    }
}
