using System.Management.Automation;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>Chooses between the views in costs, in rewards and in chances.</summary>
internal static class ChainViews
{
    /// <summary>A view is selected by a type name, so a chain that is not best shown in costs gets one more.</summary>
    public static PSObject Shown(MarkovChain chain)
    {
        var shown = PSObject.AsPSObject(chain);
        if (chain.Terms.InRewards || chain.Terms.IsChance)
        {
            shown.TypeNames.Insert(0, $"{shown.TypeNames[0]}#{(chain.Terms.IsChance ? "Probability" : "Reward")}");
        }

        return shown;
    }
}
