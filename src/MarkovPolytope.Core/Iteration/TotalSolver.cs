using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// Finds the least total until a stop, among the policies that surely stop. Every state must have such a policy, and no
/// cycle may have a negative mean cost. A large problem is solved one strongly connected part at a time, last part first.
/// </summary>
internal sealed class TotalSolver(StandardForm form, IterationOptions options)
{
    private readonly StateRows rows = form.Rows;
    private readonly double[] x = new double[form.StateCount];
    private readonly int[] choice = form.Rows.FirstRows[..^1];
    private int[]? stateOf;

    /// <param name="form">The total.</param>
    /// <param name="options">What to reach.</param>
    /// <param name="first">A policy to start from, if no policy can stall.</param>
    public static FormSolution Solve(StandardForm form, IterationOptions options, int[]? first = null)
    {
        // Without choices, all the work is the evaluation that a result needs anyway.
        options = form.Rows.IsChain ? options with { Tolerance = 0 } : options;
        FormSolution found =
            form.IsPrecise
                ? WideIteration.SolveSmall(form, first ?? Stalling.FirstPolicy(form, options.Limits)!, options)
            : form.Weights is null
                ? TotalIteration.Solve(form, first ?? Stalling.FirstPolicy(form, options.Limits)!, options)
            : new TotalSolver(form, options).SolveByParts();
        return WideIteration.MakeExact(form, found.IsProved ? found : Completed(form, found, options), options);
    }

    /// <summary>Gives a policy that is not proved its own values, and the best lower bound that those allow.</summary>
    private static FormSolution Completed(StandardForm form, FormSolution found, IterationOptions options)
    {
        StateValues? values = found.Values
            ?? (form.Rows.IsChain ? null : Solve(form.Chain(found.Choice), new(options.LimitsForResult())).Values);
        double[] point = values?.High ?? found.Certificate.Values.High;
        double lower = options.Start is { } start ? TotalBounds.Lower(form, point, start) : double.NegativeInfinity;
        found = found with
        {
            Values = values,
            Cost = values?.High[options.Start ?? 0] ?? UpperBound(form, found.Choice, point, options.Start ?? 0),
        };
        return lower > found.Certificate.LowerBound ? found with { Certificate = new(new(point), lower) } : found;
    }

    /// <summary>A bound on a policy's total, as the lower bound on that of the negated costs.</summary>
    private static double UpperBound(StandardForm form, int[] choice, double[] point, int start)
    {
        StandardForm chain = form.Chain(choice);
        Vectors.Combine(chain.Rows.Costs, new double[point.Length], -1, chain.Rows.Costs);
        return 0 - TotalBounds.Lower(chain, Array.ConvertAll(point, value => -value), start);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FormSolution SolveByParts()
    {
        var parts = new StrongParts(rows, options.Limits.WithGrace(null));
        var (start, hasValues, isProved) = (options.Start ?? 0, true, true);
        double lower = double.NegativeInfinity;
        for (int part = 0; part < parts.Count; part++)
        {
            ReadOnlySpan<int> members = parts.Members(part);
            if (members is [int only])
            {
                BackUp(only);
                continue;
            }

            // The bounds of the start's own part are those of the whole, if the parts that it leads to were proved.
            bool isLast = isProved && options.Start is not null && parts.PartOf[start] == part;
            FormSolution found = SolvePart(members, isLast ? start : null);
            lower = isLast ? found.Certificate.LowerBound : lower;
            (hasValues, isProved) = (hasValues && found.Values is not null, isProved && found.IsProved);
        }

        var values = new StateValues(x);
        lower = isProved ? x[start] - (4 * Tolerances.Bellman * Math.Abs(x[start])) : lower;
        options.IsEnough(x, choice, lower, hasValues ? x[start] : double.PositiveInfinity);
        return new(choice, x[start], hasValues ? values : null, new(values, lower), isProved);
    }

    /// <summary>Solves a state that leads only to itself and to states that are solved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void BackUp(int state)
    {
        double least = double.PositiveInfinity;
        for (int row = rows.FirstRows[state]; row < rows.FirstRows[state + 1]; row++)
        {
            var (total, leaving) = (0.0, 0.0);
            for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
            {
                total += rows.Probabilities[entry] * x[rows.Targets[entry]];
                leaving += rows.Targets[entry] == state ? 0 : rows.Probabilities[entry];
            }

            leaving = (form.Factor * leaving) + form.WeightOf(row);
            total = (rows.Costs[row] + (form.Factor * total)) / leaving;
            (least, choice[state]) = total < least && leaving > 0 ? (total, row) : (least, choice[state]);
        }

        x[state] = least;
    }

    private FormSolution SolvePart(ReadOnlySpan<int> members, int? start)
    {
        options.Limits.Cancellation.ThrowIfCancellationRequested();
        stateOf ??= [.. Enumerable.Repeat(DerivedForms.End, x.Length)];
        var (part, states, rowOf) = form.Part(members, null, x, stateOf);
        IterationOptions own = start is { } given
            ? options with
            {
                Exact = false,
                Start = Array.BinarySearch(states, given),
                Report = (_, _, lower, upper) => options.Report?.Invoke([], [], lower, upper),
            }
            : options.ForPart with
            {
                Report =
                    members.Length > SolveLog.MostTypesToKeep
                        ? (_, _, _, _) =>
                            options.Report?.Invoke([], [], double.NegativeInfinity, double.PositiveInfinity)
                        : null,
            };
        FormSolution found = SolveMerged(part, own);
        for (int state = 0; state < states.Length; state++)
        {
            (x[states[state]], choice[states[state]]) = (
                (found.Values ?? found.Certificate.Values).High[state],
                rowOf[found.Choice[state]]
            );
        }

        return found;
    }

    /// <summary>Merges the sets of states in which a policy can move for free, since they all have one value.</summary>
    private static FormSolution SolveMerged(StandardForm part, IterationOptions options)
    {
        bool[] isExit = part.Rows.IsChain
            ? []
            : [.. part.Rows.Costs.Select((cost, row) => cost != 0 || part.WeightOf(row) > 0)];
        if (
            !isExit.Contains(false)
            || new EndComponents(part.Rows, options.Limits.WithGrace(null), isExit)
                is not { Parts.SharingTypes: > 0 } components
        )
        {
            return SolveWhole(part, options);
        }

        var (quotient, choice) = (new Quotient(part, components), new int[part.StateCount]);
        FormSolution found = SolveWhole(
            quotient.Form,
            options with
            {
                Start = options.Start is { } start ? quotient.StateOf(start) : null,
            }
        );
        quotient.Expand(found.Choice, choice);
        var values = new StateValues(
            Array.ConvertAll(components.Parts.PartOf, state => (found.Values ?? found.Certificate.Values).High[state])
        );
        return found with
        {
            Choice = choice,
            Values = found.Values is null ? null : values,
            Certificate = found.Certificate with { Values = values },
        };
    }

    /// <summary>Where only stopping costs anything, and always as much, that is every state's value, however long it takes.</summary>
    private static FormSolution SolveWhole(StandardForm part, IterationOptions options)
    {
        int[] first = Stalling.FirstPolicy(part, options.Limits)!;
        int exit = Array.FindIndex(part.Weights!, weight => weight > 0);
        double price = part.Rows.Costs[exit] / part.Weights![exit];
        if (
            part
                .Rows.Costs.Where(
                    (cost, row) => Math.Abs(cost - (price * part.Weights[row])) > Tolerances.Tie * Math.Abs(cost)
                )
                .Any()
        )
        {
            return TotalIteration.Solve(part, first, options);
        }

        var values = new StateValues([.. Enumerable.Repeat(price, part.StateCount)]);
        return new(first, price, values, new(values, price), true);
    }
}
