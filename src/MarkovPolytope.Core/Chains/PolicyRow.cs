namespace MarkovPolytope.Chains;

/// <summary>What a chain does in one type, in the usual words: "state" is the type, and "action" its state.</summary>
public class PolicyRow
{
    internal PolicyRow(string state, string action, double cost, double share, double value) =>
        (State, Action, Cost, Share, Value) = (state, action, cost + 0.0, share, value + 0.0);

    /// <summary>The name of the type.</summary>
    public string State { get; }

    /// <summary>The name of the state chosen for it.</summary>
    public string Action { get; }

    /// <summary>The cost of one step.</summary>
    public double Cost { get; }

    /// <summary>The long-run share of the steps that are spent here.</summary>
    public double Share { get; }

    /// <summary>x, or under a discount the expected discounted total cost from here.</summary>
    public double Value { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{State}: {Action}";
}

/// <summary>A row of the policy for a problem that was given in rewards.</summary>
public sealed class RewardPolicyRow : PolicyRow
{
    internal RewardPolicyRow(string state, string action, double cost, double share, double value)
        : base(state, action, cost, share, value) { }

    // Export-Csv lists a class's own properties before those that it inherits, so they are declared again in order.

    /// <inheritdoc cref="PolicyRow.State"/>
    public new string State => base.State;

    /// <inheritdoc cref="PolicyRow.Action"/>
    public new string Action => base.Action;

    /// <summary>The negated cost.</summary>
    public double Reward => 0 - Cost;

    /// <inheritdoc cref="PolicyRow.Share"/>
    public new double Share => base.Share;

    /// <summary>The negated value: under a discount, the expected discounted total reward from here.</summary>
    public double RewardValue => 0 - Value;
}
