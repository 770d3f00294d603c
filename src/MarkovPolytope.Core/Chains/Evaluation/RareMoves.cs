using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>Moves that are far less likely than another of the same type. They slow sweeps down, and fill elimination in.</summary>
internal static class RareMoves
{
    private const double Share = 2e-3;

    /// <summary>The chain without them, and the leaks with their probabilities added. Null if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (StateRows Chain, double[] Leaks)? AsLeaks(StateRows chain, double[] leaks)
    {
        var (starts, targets, probabilities) = (new int[chain.Count + 1], new List<int>(), new List<double>());
        double[] greater = [.. leaks];
        for (int type = 0; type < chain.Count; starts[++type] = targets.Count)
        {
            double least = LeastCommon(chain, type);
            for (int entry = chain.Starts[type]; entry < chain.Starts[type + 1]; entry++)
            {
                if (chain.Probabilities[entry] < least && chain.Targets[entry] != type)
                {
                    greater[type] += chain.Probabilities[entry];
                    continue;
                }

                targets.Add(chain.Targets[entry]);
                probabilities.Add(chain.Probabilities[entry]);
            }
        }

        return targets.Count == chain.EntryCount
            ? null
            : (new StateRows(chain.FirstRows, chain.Costs, starts, [.. targets], [.. probabilities]), greater);
    }

    /// <summary>The least probability with which a move from this type is not rare.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double LeastCommon(StateRows chain, int type)
    {
        double likeliest = 0;
        for (int entry = chain.Starts[type]; entry < chain.Starts[type + 1]; entry++)
        {
            likeliest = chain.Targets[entry] == type ? likeliest : Math.Max(likeliest, chain.Probabilities[entry]);
        }

        return Share * likeliest;
    }
}
