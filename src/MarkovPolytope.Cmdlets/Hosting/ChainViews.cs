using System.Management.Automation;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>Chooses between the views in costs and those in rewards.</summary>
internal static class ChainViews
{
    /// <summary>A view is selected by a type name, so a chain that is best shown in rewards gets one more.</summary>
    public static PSObject Shown(MarkovChain chain)
    {
        var shown = PSObject.AsPSObject(chain);
        if (chain.Problem is ListedProblem { UsesRewards: true })
        {
            shown.TypeNames.Insert(0, $"{shown.TypeNames[0]}#Reward");
        }

        return shown;
    }
}
