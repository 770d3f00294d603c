namespace MarkovPolytope.Chains;

public partial class MarkovChain
{
    /// <summary>Which states communicate under the policy, which of those classes are closed, and their periods.</summary>
    public IReadOnlyList<ChainClass> Classes => field ??= ChainClass.AllOf(Behaviour.Of(this));
}
