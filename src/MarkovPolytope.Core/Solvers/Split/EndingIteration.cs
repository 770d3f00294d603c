using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>Policy iteration on <see cref="Endings"/>, where x is the total cost until the end. No chain is visited twice.</summary>
internal sealed class EndingIteration
{
    // This keeps every number in range. If it changes a total, the proof or the chain's own evaluation will show that.
    private const double LeastLeak = 1e-100;

    // Rounds that gain no more than rounding could go on for ever.
    private const int MostUnclearRounds = 5;
    private const int MostUnclearProofs = 40;
    private const double ClearGain = 1e-11;

    // Transitions to look at, once no better chain turns up: some seconds.
    private const double WorkForLastProof = 1e9;
    private const double MostPassesForLastProof = 1e4;

    // The share of x by which a last correction may still move it.
    private const double Refined = 1e-27;
    private const int MostCorrections = 4;

    private readonly Endings endings;
    private readonly Estimate estimate;
    private readonly ChainEquations equations;
    private readonly double[] leaks;
    private readonly double[] change;
    private readonly int start;
    private readonly Action<double, double> report;
    private ILeakyChain<double> leaky = null!;

    /// <param name="endings">The problem.</param>
    /// <param name="start">Its type whose cost is wanted.</param>
    /// <param name="limits">What ends the solve early.</param>
    /// <param name="report">Told of the bounds on that cost after each round.</param>
    public EndingIteration(Endings endings, int start, SearchLimits limits, Action<double, double> report)
    {
        (this.endings, this.start, this.report, Lower) = (endings, start, report, endings.Least);
        (estimate, equations) = (new Estimate(endings.Rows, limits), new ChainEquations(limits));
        (leaks, change) = (new double[endings.End + 1], new double[endings.End + 1]);
        Array.Fill(leaks, LeastLeak);
        leaks[endings.End] = 1;
        new Routes(endings.Rows).Choose(CanStayForLeast, estimate.Choice);
        Choice = [.. estimate.Choice];
    }

    /// <summary>The best chain so far.</summary>
    public int[] Choice { get; }

    /// <summary>No chain costs less from the start.</summary>
    public double Lower { get; private set; }

    private double Cost { get; set; } = double.PositiveInfinity;

    /// <summary>Improves the chain until doubles show no better state of any type.</summary>
    public void Improve()
    {
        for (int unclearRounds = 0; unclearRounds < MostUnclearRounds && estimate.VisitChain(); )
        {
            Evaluate();
            Survey survey = estimate.ChooseLowest();
            if (survey.Changes == 0)
            {
                return;
            }

            unclearRounds = survey.ClearChanges == 0 ? unclearRounds + 1 : 0;
            estimate.LookAhead(0, 0, equations.Effort);
        }

        Evaluate();
    }

    /// <summary>Raises the lower bound to the cost, by taking the better states that only more digits show.</summary>
    public void Prove(double tolerance)
    {
        var floor = new Floor(estimate, start, equations.Limits);
        estimate.ForgetVisits();
        for (
            int unclearProofs = 0;
            unclearProofs < MostUnclearProofs && !IsWithin(tolerance) && estimate.VisitChain();

        )
        {
            double before = Cost;
            TryBound(floor, equations.Effort);
            unclearProofs = before - Cost > ClearGain * Math.Abs(Cost) ? 0 : unclearProofs + 1;
        }

        if (!IsWithin(tolerance))
        {
            TryBound(floor, Math.Min(WorkForLastProof, MostPassesForLastProof * endings.Rows.EntryCount));
        }
    }

    private bool IsWithin(double tolerance) => Cost - Lower <= Math.Max(tolerance, Bounds.GoalShare * Math.Abs(Cost));

    private void TryBound(Floor floor, double work)
    {
        Refine();
        floor.MakeRoom(leaky, change);
        Lower = Math.Max(Lower, floor.TrySettle(work / endings.Rows.EntryCount) ?? Lower);
        Evaluate();
    }

    private bool CanStayForLeast(int type) =>
        type < endings.End
        && endings.Rows.FirstRows[type] is var row
        && endings.Rows.TargetsOf(row)[0] == endings.End
        && endings.Rows.Costs[row] == endings.Least;

    private void Evaluate()
    {
        equations.Chain = estimate.Chain();
        do
        {
            equations.Chain.Costs.CopyTo(estimate.X, 0);
            (leaky = equations.Leaking(leaks)).TotalCosts(estimate.X);
        } while (leaky is KrylovSolver { HasFailed: true } && equations.InsistOnElimination());

        Array.Clear(estimate.XLow);

        // A state that only seemed better, by less than rounding, can make a far worse chain.
        if (estimate.X[start] - (Bounds.GoalShare / 8 * Math.Abs(estimate.X[start])) <= Cost)
        {
            Cost = estimate.X[start];
            estimate.Choice.CopyTo(Choice, 0);
        }

        report(Lower, Cost);
    }

    /// <summary>Gives x its second double: by corrections, or by a slower elimination if the chain takes too long for them.</summary>
    private void Refine()
    {
        for (int corrections = 0; corrections < MostCorrections; corrections++)
        {
            estimate.FindHeightsPrecisely(change);
            leaky.TotalCosts(change);
            estimate.MovePrecisely(change);
            if (Vectors.Largest(change) <= Refined * Vectors.Largest(estimate.X))
            {
                return;
            }
        }

        if (equations.Plan is not null)
        {
            Extended[] totals = equations.Chain.CostsAs<Extended>(),
                exits = new Extended[totals.Length];
            exits[endings.End] = new Extended(1);
            equations.Leaking(exits).TotalCosts(totals);
            for (int type = 0; type < totals.Length; type++)
            {
                estimate.X[type] = totals[type].ToDouble();
                estimate.XLow[type] = (totals[type] - new Extended(estimate.X[type])).ToDouble();
            }
        }
    }
}
