namespace MarkovPolytope.Chains;

/// <summary>A state of a problem that was given in rewards. Views tell it from the others by its class.</summary>
internal sealed class RewardState(
    int type,
    string name,
    int typeCount,
    double cost,
    int[] targets,
    double[] probabilities,
    Func<ExactRow> exact
) : MarkovState(type, name, typeCount, cost, targets, probabilities, exact)
{
    public double Reward => 0 - Cost;
}
