using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// Policy iteration for large problems, in doubles. While many actions still change, it evaluates each policy only roughly,
/// and looks ahead between rounds. At the end it refines x in pairs of doubles. Over any x a Bellman step gives true
/// bounds, so none of these shortcuts can make an answer wrong.
/// </summary>
internal sealed class ModifiedPolicyIteration
{
    private const double TightDigits = 3;
    private const double DigitsWithFreeSteps = 8;
    private const double Dwindling = 2.5;
    private const double UsualRange = 7;

    // A correction that does less than this shows that the leak is too large for the chain, or the digits too few.
    private const double LeastShrinking = 4;
    private const double NearlyDone = 1e3;
    private const int MostIdleCorrections = 3;

    private readonly StandardForm form;
    private readonly SearchLimits limits;
    private readonly LookAhead lookAhead;
    private readonly double[] leaks;
    private readonly double[] change;
    private readonly int[] evaluated;
    private readonly (double Largest, double Tolerance)[] slices = new (double, double)[Slices.Most];
    private StandardForm? chain;
    private double leak = 1;
    private double lastChanges = double.PositiveInfinity;

    public ModifiedPolicyIteration(StandardForm form, int[] choice, SearchLimits limits)
    {
        (this.form, this.limits, evaluated) = (form, limits, [.. choice]);
        Bellman = new(form, choice, limits);
        (leaks, change, lookAhead) = (new double[choice.Length], new double[choice.Length], new(Bellman, limits));
    }

    public Bellman<double> Bellman { get; }

    /// <summary>The equations of the policy that was last evaluated.</summary>
    public LinearSystem System { get; } = new();

    /// <summary>That policy. Unlike the one now chosen, it is known not to stall.</summary>
    public int[] SafeChoice => evaluated;

    /// <summary>Told of each Bellman step. It ends the iteration by returning true.</summary>
    public Func<Survey, bool> IsEnough { get; set; } = _ => false;

    /// <summary>May send states elsewhere after a round that changed some actions.</summary>
    public Action? Steer { get; set; }

    /// <summary>Iterates roughly, until doubles show no better action. False if it was ended, or cannot evaluate.</summary>
    /// <param name="newLeak">1 for a total. For a mean it is a tiny discount, which keeps x small enough for doubles to compare actions.</param>
    public bool Approach(double newLeak)
    {
        if (chain is null && form.Weights is null && !form.Rows.IsChain)
        {
            lookAhead.Start();
        }

        (Bellman.Leak, Bellman.Low, leak, chain) = (newLeak, null, newLeak, newLeak == leak ? chain : null);
        var visited = new HashSet<ulong>();
        // A residual must be small beside a step's cost, and many a step toward a goal has none.
        double leastDigits =
            !form.CanStall ? 1
            : form.Rows.Costs.AsSpan().Contains(0) ? DigitsWithFreeSteps
            : 2;
        for (double digits = leastDigits; Evaluate(digits); )
        {
            bool isTight = System.WasDirect || digits >= TightDigits,
                isNew = visited.Add(Fingerprint.Of<int>(Bellman.Choice));
            if (isTight && !isNew)
            {
                return true;
            }

            Survey survey = Bellman.ImproveRoughly();
            if (IsEnough(survey) || (isTight && survey.ClearChanges == 0))
            {
                return isTight && survey.ClearChanges == 0;
            }

            // The fewer actions change, the more the next evaluation is worth. If more change, the last was too rough.
            leastDigits += survey.Changes > lastChanges ? 1 : 0.05;
            digits = Math.Max(
                leastDigits,
                survey.ClearChanges == 0
                    ? TightDigits
                    : Math.Min(TightDigits, 0.6 * Math.Log10((double)form.StateCount / survey.ClearChanges))
            );
            if (survey.Changes > 0)
            {
                Steer?.Invoke();
                LookAhead(survey.Changes);
            }
        }

        return false;
    }

    /// <summary>Iterates in pairs of doubles, until x settles Bellman's equation or cannot be refined.</summary>
    /// <param name="ownLeak">The leak in that equation. The last one of <see cref="Approach"/> still serves to find corrections.</param>
    /// <param name="mostUnclearRounds">How many rounds may gain next to nothing.</param>
    public bool Settle(double ownLeak, int mostUnclearRounds)
    {
        (Bellman.Leak, Bellman.Low) = (ownLeak, Bellman.Low ?? new double[change.Length]);
        var visited = new HashSet<ulong>();
        for (
            int unclear = 0;
            Refine() && visited.Add(Fingerprint.Of<int>(Bellman.Choice)) && unclear <= mostUnclearRounds;

        )
        {
            Survey survey = Bellman.Improve();
            if (IsEnough(survey) || survey.Changes == 0)
            {
                return survey.IsSettled;
            }

            unclear += survey.ClearChanges == 0 && survey.Changes > 0.75 * lastChanges ? 1 : 0;
            if (survey.ClearChanges > 0 && !form.IsMean)
            {
                LookAhead(survey.Changes);
            }

            lastChanges = survey.Changes;
        }

        return false;
    }

    /// <summary>Moves x toward the values of the policy now chosen. False if no solver can.</summary>
    public bool Evaluate(double digits)
    {
        Prepare();
        double[] x = Bellman.X;
        chain!.Rows.Costs.CopyTo(change, 0);

        // Totals far below the largest need digits of their own before their states can choose.
        digits += form.IsMean
            ? 0
            : Math.Max(0, Math.Log10(1 + (Vectors.Largest(x) / (Vectors.SmallestAboveZero(x) + 1e-100))) - UsualRange);
        if (System.TrySolve(Unknowns, change, digits, (x, Bellman.Gain / leak)) is not { } level)
        {
            return false;
        }

        // A mean's x is least, and 0, in the cheapest part of the chain.
        double least = form.IsMean ? Vectors.Range(change).Least : 0;
        change.CopyTo(x, 0);
        Vectors.Shift(x, -least);
        Bellman.Gain = leak * (level + least);
        Bellman.Low.AsSpan().Clear();
        return true;
    }

    /// <summary>Corrects x until each chosen action's height is 0 but for rounding (iterative refinement). False if it cannot.</summary>
    public bool Refine()
    {
        Prepare();
        for (var (before, idle) = (double.PositiveInfinity, 0.0); ; )
        {
            Array.Fill(slices, (0, double.PositiveInfinity));
            Slices.Run(change.Length, chain!.Rows.EntryCount, limits, (slice, from, to) =>
                slices[slice] = FindResiduals(from, to)
            );
            var (largest, tolerance) = (slices.Max(slice => slice.Largest), slices.Min(slice => slice.Tolerance));
            idle +=
                largest * LeastShrinking < before ? 0
                : largest < NearlyDone * tolerance ? 0.25
                : 1;
            if (largest == 0 || idle >= MostIdleCorrections || double.IsInfinity(largest))
            {
                return largest == 0;
            }

            foreach (ref double height in change.AsSpan())
            {
                height = Math.Abs(height) > largest ? 0 : height;
            }

            if (System.TrySolve(Unknowns, change, 1 + Math.Log10(largest) - Math.Log10(tolerance)) is not { } level)
            {
                return false;
            }

            Move(change);
            (Bellman.Gain, before) = (Bellman.Gain + (leak * level), largest);
        }
    }

    /// <summary>Adds to x, in pairs of doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(double[] amounts)
    {
        var (x, low) = (Bellman.X, Bellman.Low!);
        for (int state = 0; state < x.Length; state++)
        {
            (x[state], low[state]) = new DoubleDouble(x[state], low[state]) + amounts[state];
        }
    }

    private Unknowns Unknowns => form.IsMean ? Unknowns.RelativeTotals : Unknowns.Totals;

    /// <summary>While the changes dwindle by themselves, sweeps would gain nothing unless an evaluation is dear.</summary>
    private void LookAhead(int changes)
    {
        double sweeps = System.LastWork / form.Rows.EntryCount / 4;
        bool isDwindling = changes * Dwindling < lastChanges;
        lastChanges = changes;
        if (!isDwindling || (System.WasDirect && sweeps >= 4))
        {
            lookAhead.Run(sweeps, leak);
        }
    }

    /// <summary>Makes the equations those of the policy now chosen, unless they already are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prepare()
    {
        limits.ThrowIfStopped();
        if (chain is not null && Bellman.Choice.AsSpan().SequenceEqual(evaluated))
        {
            return;
        }

        chain = form.Chain(Bellman.Choice, chain, limits);
        var equations = new LeakyChain(chain.Rows, leaks, limits);
        if (!form.Rows.IsChain && chain.CanStall && Stalling.Undo(chain, equations.Parts, Bellman.Choice, evaluated))
        {
            chain = form.Chain(Bellman.Choice, chain, limits);
            equations = new LeakyChain(chain.Rows, leaks, limits);
        }

        Bellman.Choice.CopyTo(evaluated, 0);
        System.Chain = equations;
        for (int state = 0; state < leaks.Length; state++)
        {
            leaks[state] = (leak * chain.WeightOf(state)) + LeakyChain.LeastLeak;
        }
    }

    /// <summary>A height that is already small enough counts as 0, so that the rounding of large values does not drown small ones.</summary>
    /// <returns>The largest of the other heights, and the least of their tolerances.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Largest, double Tolerance) FindResiduals(int from, int to)
    {
        var (largest, least, bellman, choice) = (0.0, double.PositiveInfinity, Bellman, Bellman.Choice);
        for (int state = from; state < to; state++)
        {
            var (height, tolerance, size) = bellman.Height(state, choice[state]);
            tolerance += 8 * DoubleDouble.Rounding * size;
            double error = double.IsNaN(height) ? double.PositiveInfinity : Math.Abs(height);

            // Correcting more than is needed keeps a height from coming back over the line by its next rounding.
            change[state] = error <= tolerance / 8 ? 0 : height;
            if (error > 0.75 * tolerance && (error > largest || tolerance < least))
            {
                (largest, least) = (Math.Max(largest, error), Math.Min(least, Math.Max(tolerance, double.Epsilon)));
            }
        }

        return (largest, least);
    }
}
