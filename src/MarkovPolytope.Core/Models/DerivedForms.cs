using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>Makes one form of another: a part of it, or the same with some states merged, or with the process ending in them.</summary>
internal static class DerivedForms
{
    /// <summary>The new state of an old one at which the process ends.</summary>
    public const int End = -1;

    /// <summary>The same states and rows, except that the process ends in each state that has a payoff, and pays that.</summary>
    /// <param name="form">A total.</param>
    /// <param name="payoffs">NaN where the process goes on. An action that risks an infinite payoff is barred.</param>
    public static StandardForm EndingAt(this StandardForm form, double[] payoffs)
    {
        var (stateOf, rowOf, firstRows) = (new int[payoffs.Length], new int[form.Rows.Count], form.Rows.FirstRows);
        for (int state = 0; state < payoffs.Length; state++)
        {
            bool goesOn = double.IsNaN(payoffs[state]);
            stateOf[state] = goesOn ? state : End;
            for (int row = firstRows[state]; row < firstRows[state + 1]; row++)
            {
                rowOf[row] = goesOn ? row : ~state;
            }
        }

        return form.Derive(firstRows, rowOf, stateOf, payoffs);
    }

    /// <summary>The form on some of the states, with those of their rows that are not barred.</summary>
    /// <param name="form">The whole.</param>
    /// <param name="members">The states to keep.</param>
    /// <param name="isBarred">Rows to leave out, besides those of infinite cost.</param>
    /// <param name="payoffs">What a move to any other state pays.</param>
    /// <param name="stateOf">Work space, filled with <see cref="End"/>, as it is again afterwards.</param>
    /// <returns>The form, and the old state and the old row of each of its own.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (StandardForm Form, int[] States, int[] RowOf) Part(
        this StandardForm form,
        ReadOnlySpan<int> members,
        bool[]? isBarred,
        double[] payoffs,
        int[] stateOf
    )
    {
        // The given order is likely to keep neighbours together.
        int[] states = [.. members];
        Array.Sort(states);
        var (firstRows, rows) = (new int[states.Length + 1], new List<int>(states.Length));
        for (int state = 0; state < states.Length; firstRows[++state] = rows.Count)
        {
            stateOf[states[state]] = state;
            for (int row = form.Rows.FirstRows[states[state]]; row < form.Rows.FirstRows[states[state] + 1]; row++)
            {
                if (!form.IsBarred(row) && isBarred?[row] != true)
                {
                    rows.Add(row);
                }
            }
        }

        int[] rowOf = [.. rows];
        StandardForm part = form.Derive(firstRows, rowOf, stateOf, payoffs);

        // The work space is used again, so the part knows its numbers only as doubles.
        part = part with { Rows = part.Rows with { GivenExactly = null }, IsPrecise = false };
        foreach (int state in states)
        {
            stateOf[state] = End;
        }

        return (part, states, rowOf);
    }

    /// <param name="form">The old form.</param>
    /// <param name="firstRows">The first row of each new state, and the number of rows.</param>
    /// <param name="rowOf">The old row of each new one, or ~k for one that stops at once and pays payoffs[k].</param>
    /// <param name="stateOf">The new state of each old one, or <see cref="End"/>.</param>
    /// <param name="payoffs">What is paid on a move to an old state that is an end.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static StandardForm Derive(
        this StandardForm form,
        int[] firstRows,
        int[] rowOf,
        int[] stateOf,
        double[] payoffs
    )
    {
        var (old, most) = (form.Rows, 0);
        foreach (int row in rowOf)
        {
            most += row < 0 ? 0 : old.Starts[row + 1] - old.Starts[row];
        }

        var (costs, weights, starts) = (new double[rowOf.Length], new double[rowOf.Length], new int[rowOf.Length + 1]);
        var (targets, chances) = (
            GC.AllocateUninitializedArray<int>(most),
            GC.AllocateUninitializedArray<double>(most)
        );
        int[] endOfSlot = new int[firstRows.Length];
        for (int row = 0, used = 0; row < rowOf.Length; starts[++row] = used)
        {
            int from = rowOf[row];
            if (from < 0)
            {
                (costs[row], weights[row]) = (double.IsFinite(payoffs[~from]) ? payoffs[~from] : 0, 1);
                continue;
            }

            var (cost, weight) = (old.Costs[from], form.WeightOf(from));
            for (int entry = old.Starts[from], end = old.Starts[from + 1]; entry < end; entry++)
            {
                var (target, chance) = (stateOf[old.Targets[entry]], form.Factor * old.Probabilities[entry]);
                if (target == End)
                {
                    (cost, weight) = (cost + (chance == 0 ? 0 : chance * payoffs[old.Targets[entry]]), weight + chance);
                }
                else if (endOfSlot[target] > starts[row])
                {
                    chances[endOfSlot[target] - 1] += chance;
                }
                else
                {
                    (targets[used], chances[used]) = (target, chance);
                    endOfSlot[target] = ++used;
                }
            }

            (costs[row], weights[row]) = (cost, weight);
        }

        var rows = new StateRows(firstRows, costs, starts, targets, chances);
        var exact = new ExactRows(form, rows, rowOf, stateOf, payoffs);
        return form with
        {
            Rows = rows with { GivenExactly = row => exact.Of(row).Row },
            Factor = 1,
            Weights = form is { IsMean: true, Weights: null } ? null : weights,
            ExactWeight = row => exact.Of(row).Weight,
        };
    }

    private sealed class ExactRows(StandardForm form, StateRows rows, int[] rowOf, int[] stateOf, double[] payoffs)
    {
        public (ExactRow Row, Fraction Weight) Of(int row)
        {
            if (rowOf[row] < 0)
            {
                return (new(Fraction.FromDouble(rows.Costs[row]), []), 1);
            }

            var ((cost, given), weight) = (form.ExactOf(rowOf[row]), form.ExactWeight(rowOf[row]));
            var chances = new Fraction[rows.TargetsOf(row).Length];
            for (int i = 0; i < given.Length; i++)
            {
                int target = form.Rows.TargetsOf(rowOf[row])[i];
                if (stateOf[target] == End)
                {
                    cost += double.IsFinite(payoffs[target]) ? given[i] * Fraction.FromDouble(payoffs[target]) : 0;
                    weight += given[i];
                }
                else
                {
                    chances[rows.TargetsOf(row).IndexOf(stateOf[target])] += given[i];
                }
            }

            return (new(cost, chances), weight);
        }
    }
}
