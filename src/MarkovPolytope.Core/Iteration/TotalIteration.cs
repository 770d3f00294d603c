using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>Solves a large total as one piece: in doubles, and by slower means only where those leave a doubt.</summary>
internal sealed class TotalIteration
{
    // The noise of x, times a policy's steps, is then still below the rounding of one double.
    private const double LongestTrustedTime = 1e14;
    private const int MostUnclearRounds = 3;
    private const int MostAttemptsToProve = 40;

    // Transitions to look at, once no better policy turns up: some seconds.
    private const double WorkForLastProof = 1e9;

    private readonly StandardForm form;
    private readonly IterationOptions options;
    private readonly ModifiedPolicyIteration iteration;
    private readonly Bellman<double> bellman;
    private readonly Steering steering;
    private double lower = double.NegativeInfinity;
    private bool isEnough;

    private TotalIteration(StandardForm form, int[] first, IterationOptions options)
    {
        (this.form, this.options, iteration) = (form, options, new(form, first, options.Limits));
        (bellman, steering) = (iteration.Bellman, new Steering(iteration));
        (iteration.IsEnough, iteration.Steer, bellman.Floor) = (Record, steering.Steer, FloorOf(form));
    }

    /// <summary>Without a start, the lower bound means nothing unless the solution is proved. It has no values if time ran out.</summary>
    public static FormSolution Solve(StandardForm form, int[] first, IterationOptions options) =>
        new TotalIteration(form, first, options).Solve();

    /// <summary>A height this small counts as 0.</summary>
    public static double FloorOf(StandardForm form) =>
        form.KeepsTinyValues ? 1e-320 : Tolerances.Negligible * 1e-24 * Vectors.SmallestAboveZero(form.Rows.Costs);

    private int Start => options.Start ?? 0;

    private FormSolution Solve()
    {
        FormSolution? found = SearchLimits.Within(() =>
            !iteration.Approach(1) ? null
            : iteration.Settle(1, MostUnclearRounds) ? Current(isProved: true)
            : isEnough ? null
            : Prove()
        );
        return found is null
            ? new([.. iteration.SafeChoice], double.PositiveInfinity, null, new(new(bellman.X), lower), false)
            : WideIteration.Widen(form, found, options, WideIteration.MostWorkPerRound);
    }

    private FormSolution Current(bool isProved)
    {
        var values = isProved ? new StateValues(bellman.X, bellman.Low) : new([.. bellman.X], [.. bellman.Low!]);
        double cost = values.High[Start];
        return new(
            [.. bellman.Choice],
            cost,
            values,
            new(values, isProved ? cost - (4 * Tolerances.Bellman * Math.Abs(cost)) : Math.Min(cost, lower)),
            isProved
        );
    }

    private bool Record(Survey survey)
    {
        double own = bellman.X[Start],
            upper =
                own
                + (iteration.System.WasDirect && bellman.Low is null ? Math.Min(0, survey.Highest) : survey.Highest);
        lower = Math.Max(
            lower,
            double.IsFinite(survey.Lowest) ? own + survey.Lowest - (4 * Tolerances.Bellman * Math.Abs(own))
                : options.Tolerance > 0 ? TotalBounds.Lower(form, bellman.X, Start)
                : lower
        );
        return isEnough = options.IsEnough(bellman.X, bellman.Choice, lower, upper);
    }

    /// <summary>Evaluates the policy to all the digits of x, and looks for a <see cref="LowerVector"/> close to its values.</summary>
    private FormSolution Prove()
    {
        EvaluateFully();
        lower = Math.Max(lower, TotalBounds.Lower(form, bellman.X, Start));
        double cost = bellman.X[Start];
        FormSolution best = Current(form.Rows.IsChain);

        // A chance within rounding of 1 needs no vector, and may have none that two doubles can hold.
        best = best with
        {
            IsProved =
                best.IsProved
                || (options.Start is not null && cost - lower <= Tolerances.Optimality / 4 * Math.Abs(cost)),
        };
        var (vector, visited) = (
            best.IsProved ? null : new LowerVector(iteration, steering.Inflows, options.Limits),
            new HashSet<ulong>()
        );
        SearchLimits.UntilOutOfTime(() =>
        {
            for (bool isLast = best.IsProved; !isLast; )
            {
                isLast = !visited.Add(Fingerprint.Of<int>(bellman.Choice)) || visited.Count == MostAttemptsToProve;
                double passes = isLast
                    ? Math.Min(1e4, WorkForLastProof / form.Rows.EntryCount)
                    : Math.Max(30, iteration.System.LastWork / form.Rows.EntryCount);
                bool isAtRest = vector!.TrySettle(passes);
                var below = new Certificate(new([.. bellman.X], [.. bellman.Low!]), bellman.X[Start]);
                if (!isAtRest || !IsClose(below.Values, best.Values!))
                {
                    // An action that only seemed better, by less than rounding, can make a far worse policy.
                    EvaluateFully();
                    best = IsClose(best.Values!, new(bellman.X))
                        ? Current(isProved: false) with
                        {
                            Certificate = best.Certificate,
                        }
                        : best;
                }

                best = isAtRest
                    ? best with
                    {
                        Certificate = below,
                        IsProved = IsClose(below.Values, best.Values!),
                    }
                    : best;
                isLast |= best.IsProved;
            }
        });
        return best;
    }

    /// <summary>Whether no state's value is above its bound by more than rounding.</summary>
    private bool IsClose(StateValues bound, StateValues values) =>
        values
            .High.Zip(bound.High)
            .All(pair =>
                pair.First - pair.Second <= (Tolerances.Optimality / 4 * Math.Abs(pair.First)) + (1e12 * bellman.Floor)
            );

    /// <summary>By corrections if the policy stops soon enough for them, and else by a slower elimination in wider numbers.</summary>
    private void EvaluateFully()
    {
        double[] times = [.. Enumerable.Repeat(1.0, form.StateCount)];
        bellman.Low ??= new double[times.Length];
        bool isRefined = iteration.Evaluate(IterativeSolver.MostDigits) && iteration.Refine();
        if (
            !isRefined
            || iteration.System.TrySolve(Unknowns.Totals, times, 3) is null
            || !(Vectors.Largest(times) <= LongestTrustedTime)
        )
        {
            var values = StateValues.Of(PolicyIteration<Extended>.Totals(form.Chain(bellman.Choice), options.Limits));
            (bellman.X, bellman.Low) = (values.High, values.Low);
        }
    }
}
