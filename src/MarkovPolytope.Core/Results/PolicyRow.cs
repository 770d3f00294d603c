namespace MarkovPolytope.Chains;

/// <summary>What a chain does in one type, in the usual words: "state" is the type, and "action" its state.</summary>
/// <remarks>In PowerShell, what the Get methods give are properties of the rows that they apply to.</remarks>
public class PolicyRow
{
    internal PolicyRow(PolicyCells cells) => Cells = cells;

    /// <summary>The name of the type.</summary>
    public string State => Cells.State;

    /// <summary>The name of the state chosen for it.</summary>
    public string Action => Cells.Action;

    /// <summary>The cost of one step, or in continuous time of one unit of time.</summary>
    public double Cost => Cells.Cost + 0.0;

    /// <summary>The share of the time that is spent here: in the long run, before the goal, or at this row's step.</summary>
    public double Share => Cells.Share;

    /// <summary>The answer from here. For a long-run mean it is how much more is paid in all from here than from the first type.</summary>
    public double Value => Cells.Value + 0.0;

    internal PolicyCells Cells { get; }

    /// <summary>The long-run mean cost from here, or the mean reward if the problem has rewards; null unless that differs between types.</summary>
    public double? GetGain() => Cells.Gain;

    /// <summary>The chance of reaching the goal from here; null for other questions.</summary>
    public double? GetProbability() => Cells.IsChance ? Value : null;

    /// <summary>The step, from 0, to which the row applies; null without a horizon.</summary>
    public int? GetStep() => Cells.Step;

    /// <summary>The chance of taking this action; null unless there are limits, or the policy draws lots.</summary>
    public double? GetWeight() => Cells.Weight;

    /// <inheritdoc/>
    public override string ToString() => $"{State}: {Action}";
}

/// <summary>A row of the policy for a problem that was given in rewards.</summary>
public class RewardPolicyRow : PolicyRow
{
    internal RewardPolicyRow(PolicyCells cells)
        : base(cells) { }

    // Export-Csv lists a class's own properties before those that it inherits, so they are declared again in order.

    /// <inheritdoc cref="PolicyRow.State"/>
    public new string State => base.State;

    /// <inheritdoc cref="PolicyRow.Action"/>
    public new string Action => base.Action;

    /// <summary>The negated cost.</summary>
    public double Reward => 0 - Cost;

    /// <inheritdoc cref="PolicyRow.Share"/>
    public new double Share => base.Share;

    /// <summary>The negated value: for a total, the expected total reward from here.</summary>
    public double RewardValue => 0 - Value;
}

/// <summary>One action of one state, whether the policy takes it or not.</summary>
public sealed class ActionRow
{
    internal ActionRow(string state, string action, double regret) =>
        (State, Action, Regret) = (state, action, regret + 0.0);

    /// <summary>The name of the type.</summary>
    public string State { get; }

    /// <summary>The name of one of its states.</summary>
    public string Action { get; }

    /// <summary>
    /// How much worse it is to take this action once, and then follow the policy. It is infinite if the action leads to a
    /// worse long-run mean, or risks never reaching the goal. Below 0, the action would improve the policy.
    /// </summary>
    public double Regret { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{State}: {Action}";
}
