namespace MarkovPolytope.Chains;

/// <summary>All that one row of a policy can show.</summary>
internal sealed record PolicyCells(
    string State,
    string Action,
    double Cost,
    double Share,
    double Value,
    bool IsChance,
    double? Gain,
    int? Step,
    double? Weight
)
{
    /// <summary>PowerShell picks a table's columns, and Export-Csv its headings, by the class of the row.</summary>
    public PolicyRow ToRow(bool inRewards) =>
        (IsChance, inRewards) switch
        {
            (true, _) => Step is null ? new ChanceRow(this) : new ChanceStepRow(this),
            (_, true) => Step is not null ? new RewardStepRow(this)
            : Weight is not null ? new RewardWeightRow(this)
            : Gain is not null ? new RewardGainRow(this)
            : new RewardPolicyRow(this),
            _ => Step is not null ? new StepRow(this)
            : Weight is not null ? new WeightRow(this)
            : Gain is not null ? new GainRow(this)
            : new PolicyRow(this),
        };
}

internal class ChanceRow(PolicyCells cells) : PolicyRow(cells)
{
    public new string State => base.State;

    public new string Action => base.Action;

    public double Probability => Value;
}

internal sealed class ChanceStepRow(PolicyCells cells) : ChanceRow(cells)
{
    public int? Step => GetStep();
}

internal sealed class StepRow(PolicyCells cells) : PolicyRow(cells)
{
    public int? Step => GetStep();
}

internal sealed class RewardStepRow(PolicyCells cells) : RewardPolicyRow(cells)
{
    public int? Step => GetStep();
}

internal sealed class WeightRow(PolicyCells cells) : PolicyRow(cells)
{
    public new string State => base.State;

    public new string Action => base.Action;

    public double? Weight => GetWeight();
}

internal sealed class RewardWeightRow(PolicyCells cells) : RewardPolicyRow(cells)
{
    public new string State => base.State;

    public new string Action => base.Action;

    public double? Weight => GetWeight();
}

internal sealed class GainRow(PolicyCells cells) : PolicyRow(cells)
{
    public new string State => base.State;

    public new string Action => base.Action;

    public double? Gain => GetGain();
}

internal sealed class RewardGainRow(PolicyCells cells) : RewardPolicyRow(cells)
{
    public new string State => base.State;

    public new string Action => base.Action;

    public double? Gain => GetGain();
}
