using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// Finds the least long-run mean from every state. A large problem is solved as a total with a tiny discount, which is then
/// taken away by refinement. Plain iteration would fail on a policy with two wells, sets of states that take very long to
/// leave: its bias reaches 1e23, and rounding swallows the differences. Each further step runs only if a gap is left.
/// </summary>
internal sealed class MeanSolver
{
    /// <summary>It suits chains that mix within some 1e11 steps.</summary>
    public const double FirstLeak = 1e-12;

    // Below this, two doubles are too few for x.
    private const double LastLeak = 1e-24;

    private const int MostUnclearRounds = 40;

    // No state of the cheapest part that counts in its cost is expected to have so large a share of the largest x.
    private const double Remote = 1e-6;

    private readonly StandardForm form;
    private readonly IterationOptions options;
    private readonly ModifiedPolicyIteration iteration;
    private readonly Bellman<double> bellman;
    private readonly Steering steering;
    private readonly double leastCost;
    private readonly double[] point;
    private readonly int[] bestChoice;
    private (double Lower, double Upper) bounds = (double.NegativeInfinity, double.PositiveInfinity);
    private EndComponents? components;
    private bool isEnough;

    private MeanSolver(StandardForm form, int[] first, IterationOptions options)
    {
        (this.form, this.options, iteration) = (form, options, new(form, first, options.Limits));
        (bellman, steering, point, bestChoice) = (
            iteration.Bellman,
            new Steering(iteration),
            new double[first.Length],
            [.. first]
        );
        (iteration.IsEnough, iteration.Steer, leastCost) = (
            Record,
            steering.Steer,
            Vectors.SmallestAboveZero(form.Rows.Costs)
        );
    }

    /// <param name="form">The mean. Every state must have a policy under which time passes.</param>
    /// <param name="options">What to reach.</param>
    /// <param name="first">Such a policy, to start from.</param>
    public static FormSolution Solve(StandardForm form, IterationOptions options, int[]? first = null)
    {
        first ??= Stalling.FirstPolicy(form, options.Limits)!;
        return WideIteration.MakeExact(
            form,
            form.IsPrecise
                ? WideIteration.SolveSmall(form, first, options)
                : new MeanSolver(form, first, options).Solve(),
            options
        );
    }

    /// <summary>A policy's own gains and bias; null if the limits do not allow for them.</summary>
    public static StateValues? Evaluate(StandardForm chain, int? start, SearchLimits limits) =>
        SearchLimits.Within(() =>
        {
            var plain = new LongRun<double>(chain, limits);
            LongRun<Extended>? wide = plain.IsInRange(fromEveryState: true) ? null : new(chain, limits);
            return wide is null ? StateValues.Of(plain, plain.Bias(), start) : StateValues.Of(wide, wide.Bias(), start);
        });

    /// <summary>Whether the problem has several end components, so that the best gain may depend on the start.</summary>
    private bool IsSplit => components?.Components.Skip(1).Any() == true;

    private bool CanGoOn => !isEnough && !IsSplit && !options.Limits.IsOutOfTime();

    private FormSolution Solve()
    {
        FormSolution? found = SolveWithLeak(FirstLeak, 1e-26, isLast: false);
        if (found?.IsEnough(options) == false && CanGoOn && !form.Rows.IsChain)
        {
            found = found.Then(SolveWithLeak(LastLeak, Tolerances.Negligible * Tolerances.Bellman, isLast: true));
        }

        if (found?.IsEnough(options) != true && !form.Rows.IsChain && !options.Limits.IsOutOfTime())
        {
            FormSolution? ending = SearchLimits.Within(() =>
                (components ??= new(form.Rows, options.Limits)).Parts.Count > 1
                    ? Endings.Solve(form, components, options)
                    : null
            );
            found = found?.Then(ending) ?? ending;
        }

        return WideIteration.Widen(form, found ?? Conclude(bestChoice), options, WideIteration.MostWorkPerRound);
    }

    /// <summary>Null if the problem turns out to be split.</summary>
    /// <param name="leak">The discount.</param>
    /// <param name="floor">A height below this share of the least cost counts as 0, or a gain of 0 would be refined for ever.</param>
    /// <param name="isLast">Whether no smaller leak will follow.</param>
    private FormSolution? SolveWithLeak(double leak, double floor, bool isLast)
    {
        bellman.Floor = floor * leastCost;
        var (isSettled, routed) = (false, (int[]?)null);
        SearchLimits.UntilOutOfTime(() =>
        {
            if (!iteration.Approach(leak))
            {
                return;
            }

            if (isLast)
            {
                // Even if some states take too long to reach the cheapest part for x to be refined, this bounds its gain.
                iteration.Settle(leak, MostUnclearRounds);
                double remote = Remote * Vectors.Largest(bellman.X);
                steering.Inflows.RouteTo(
                    Array.ConvertAll(bellman.X, value => value <= remote),
                    routed = [.. bellman.Choice]
                );
            }

            isSettled = !isEnough && iteration.Settle(0, MostUnclearRounds);
        });
        if (isSettled && bellman.Floor <= Tolerances.Bellman * Math.Abs(bellman.Gain))
        {
            return Settled();
        }

        FormSolution? found = IsSplit
            ? null
            : Conclude(isEnough || options.Limits.IsOutOfTime() ? bestChoice : iteration.SafeChoice);

        found = routed is null || found?.IsProved != false ? found : found.Then(Conclude(routed));
        return found?.IsProved == true ? Endings.WithBestActions(form, found, options) : found;
    }

    private bool Record(Survey survey)
    {
        if (survey.Lowest >= bounds.Lower || survey.IsSettled)
        {
            bounds.Lower = Math.Max(bounds.Lower, survey.Lowest);
            bellman.X.CopyTo(point, 0);
        }

        if (survey.Highest <= bounds.Upper && !form.CanStall)
        {
            bounds.Upper = survey.Highest;
            bellman.Choice.CopyTo(bestChoice, 0);
        }

        components ??=
            !form.Rows.IsChain && steering.HasCaughtStates ? new EndComponents(form.Rows, options.Limits) : null;
        return (isEnough = options.IsEnough(bellman.X, bellman.Choice, bounds.Lower, bounds.Upper)) || IsSplit;
    }

    /// <summary>x solves the policy's own equations. With one closed class it is the bias, but for a constant.</summary>
    private FormSolution Settled()
    {
        double gain = bellman.Gain;
        var values = new StateValues(bellman.X, bellman.Low) { Gain = gain, Scale = Math.Abs(gain) };
        var found = new FormSolution(
            bellman.Choice,
            gain,
            values,
            new(values, gain - (4 * Tolerances.Bellman * Math.Abs(gain))),
            true
        );
        LeakyChain chain = iteration.System.Chain;
        return new StrongParts(chain.Moves, options.Limits.WithGrace(null)).ClosedParts(chain.Moves).Length == 1
            ? found
            : Endings.WithBestActions(form, found with { Values = null }, options);
    }

    /// <summary>Sets a policy's own cost beside the best bound. A problem without choices needs no bound.</summary>
    private FormSolution Conclude(int[] choice)
    {
        bounds.Lower = double.IsFinite(bounds.Lower)
            ? bounds.Lower
            : new Bellman<double>(form, [.. choice], options.Limits).ImproveRoughly().Lowest;
        var (chain, certificate) = (form.Chain(choice = [.. choice]), new Certificate(new([.. point]), bounds.Lower));
        if (Evaluate(chain, options.Start, options.LimitsForResult()) is not { } values)
        {
            double upper = new Bellman<double>(chain, StateRows.OneEach(choice.Length - 1), options.Limits)
            {
                X = point,
            }
                .ImproveRoughly()
                .Highest;
            return new(
                choice,
                choice.AsSpan().SequenceEqual(bestChoice) ? Math.Min(upper, bounds.Upper) : upper,
                null,
                certificate,
                false
            );
        }

        // A cost of 0 has no size for its rounding to be a share of.
        double cost = values.GainFrom(options.Start),
            size = values.Scale < Tolerances.Negligible * leastCost
                ? Tolerances.Optimality * leastCost * 1e3
                : values.Scale;
        bool isClose =
            cost - bounds.Lower <= Tolerances.Optimality * size && !isEnough && !options.Limits.IsOutOfTime();
        return form.Rows.IsChain
            ? new(choice, cost, values, new(values, cost), true)
            : new(
                choice,
                cost,
                values,
                certificate with
                {
                    LowerBound = Math.Min(bounds.Lower, cost),
                },
                isClose && !values.DependsOnStart
            );
    }
}
