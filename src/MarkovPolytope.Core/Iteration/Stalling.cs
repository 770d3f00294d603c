using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// A policy stalls if it can circle for ever on actions of weight 0: it never stops, or never lets time pass. Exact iteration
/// from a policy that does not stall never leads to one that does, but rounding can.
/// </summary>
internal static class Stalling
{
    /// <summary>A policy to start iteration from. Null if some state must stall.</summary>
    public static int[]? FirstPolicy(StandardForm form, SearchLimits limits)
    {
        int[] choice = form.Rows.FirstRows[..^1];
        if (!form.CanStall)
        {
            new Bellman<double>(form, choice, limits).ImproveRoughly();
            return choice;
        }

        // Where only the exits cost anything, as in a chance of reaching, the cheapest of them are the ones to head for.
        var (rows, isGoal) = (form.Rows, new bool[form.StateCount]);
        var (prices, inflows) = (
            new double[isGoal.Length],
            form.Rows.IsChain && !form.IsMean ? null : new Inflows(rows)
        );
        bool isFree = true;
        for (int state = 0; state < isGoal.Length; state++)
        {
            prices[state] = double.PositiveInfinity;
            for (int row = rows.FirstRows[state]; row < rows.FirstRows[state + 1]; row++)
            {
                double price = form.WeightOf(row) > 0 ? rows.Costs[row] / form.WeightOf(row) : double.PositiveInfinity;
                (prices[state], choice[state]) = price < prices[state] ? (price, row) : (prices[state], choice[state]);
                isFree &= form.WeightOf(row) > 0 || rows.Costs[row] == 0;
            }
        }

        bool RoutesTo(double dearest) => inflows!.RouteTo(Array.ConvertAll(prices, price => price <= dearest), choice);
        int[] exits = [.. choice];
        if (inflows is null || (isFree && RoutesTo(Vectors.Range(prices).Least)))
        {
            return choice;
        }

        choice = exits;
        return RoutesTo(double.MaxValue) ? choice : null;
    }

    /// <summary>Gives the states that would stall their actions from a policy that does not. False if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Undo(StandardForm chain, StrongParts parts, int[] choice, int[] safe)
    {
        var (goesOn, hasChanged) = (new bool[parts.Count], false);
        for (int part = 0; part < parts.Count; part++)
        {
            foreach (int state in parts.Members(part))
            {
                goesOn[part] |= chain.WeightOf(state) > 0;
                foreach (int target in goesOn[part] ? [] : chain.Rows.TargetsOf(state))
                {
                    goesOn[part] |= goesOn[parts.PartOf[target]];
                }
            }

            foreach (int state in goesOn[part] ? [] : parts.Members(part))
            {
                (choice[state], hasChanged) = (safe[state], true);
            }
        }

        return hasChanged;
    }
}
