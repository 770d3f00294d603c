using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>The chance of reaching a goal: a total in which only the arrival pays. The graph alone gives the chances of 0 and 1.</summary>
internal sealed class ReachObjective(Terms terms) : TotalObjective(terms)
{
    private readonly UntilObjective untilSettled = new(terms);

    public override double AtGoal => Terms.Sign;

    public override Objective ForColumns => untilSettled;

    public override double[] Shares(Policy policy, SearchLimits limits) => untilSettled.Shares(policy, limits);

    protected override double[] Reduce(StandardForm form, int[] choice, SearchLimits limits)
    {
        double[] payoffs = base.Reduce(form, choice, limits);
        var inflows = new Inflows(form.Rows);
        bool[] isGoal = Array.ConvertAll(payoffs, payoff => payoff == AtGoal),
            isOver = inflows.RowsOf(Array.ConvertAll(payoffs, payoff => !double.IsNaN(payoff)));
        var (isPossible, isSure) =
            Terms.Sign < 0 && !form.Rows.IsChain
                ? Seek(inflows, isGoal, isOver, choice, limits)
                : Evade(inflows, isGoal, isOver, choice);
        return
        [
            .. isSure.Select(
                (sure, state) =>
                    sure ? AtGoal
                    : isPossible[state] ? double.NaN
                    : 0
            ),
        ];
    }

    /// <summary>Where some policy may reach the goal, and where one surely does.</summary>
    private static (bool[] IsPossible, bool[] IsSure) Seek(
        Inflows inflows,
        bool[] isGoal,
        bool[] isOver,
        int[] choice,
        SearchLimits limits
    )
    {
        bool[] isPossible = inflows.CanReach(isGoal, isOver),
            isSure = inflows.SurelyReach(isGoal, isOver, limits);
        inflows.RouteTo(isGoal, choice, isOver);
        return (isPossible, isSure);
    }

    /// <summary>Where every policy may reach the goal, and where every one surely does.</summary>
    private static (bool[] IsPossible, bool[] IsSure) Evade(Inflows inflows, bool[] isGoal, bool[] isOver, int[] choice)
    {
        bool[] isPossible = [.. isGoal],
            risksGoal = [.. isOver];
        inflows.Attract(isPossible, risksGoal);
        for (int row = risksGoal.Length - 1; row >= 0; row--)
        {
            choice[inflows.TypeOf[row]] = risksGoal[row] ? choice[inflows.TypeOf[row]] : row;
        }

        bool[] canEvade = inflows.CanReach(Array.ConvertAll(isPossible, possible => !possible), isOver);
        return (isPossible, Array.ConvertAll(canEvade, evades => !evades));
    }
}
