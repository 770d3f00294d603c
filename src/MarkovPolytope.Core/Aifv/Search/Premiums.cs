using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv.Search;

/// <summary>
/// Prices in the form λ_l = 2·λ_(l+1) + ν_l, where a premium ν_l ≥ 0 is the worth of a node above that of its two children.
/// Only levels that have no complete node to spare carry one.
/// </summary>
/// <param name="FirstLevel">The level of the first premium.</param>
/// <param name="Values">The premiums, to the last that is above 0.</param>
internal sealed record Premiums(int FirstLevel, double[] Values)
{
    /// <summary>The prices of an ideal code, λ_l = 2^−l / ln 2, down to the level of the lightest symbol.</summary>
    public static Premiums Ideal(RankedProbabilities symbols)
    {
        int deepest = Math.Min((int)Math.Round(-Math.Log2(symbols.Of[^1])), SlotWindow.DeepestHorizon - 1);
        var values = new double[deepest + 1];
        values[deepest] = Math.ScaleB(1 / Math.Log(2), -deepest);
        return new Premiums(0, values);
    }

    /// <summary>A start for a window that begins lower: a premium that sat at the end of the old window moves to the end of the new.</summary>
    public Premiums SlidTo(int level)
    {
        if (Values.Length < SlotWindow.DeepestHorizon || level <= FirstLevel || level - FirstLevel >= Values.Length)
        {
            return this;
        }

        var values = new double[Values.Length];
        Values.AsSpan()[(level - FirstLevel)..^1].CopyTo(values);
        values[^1] = Math.ScaleB(Values[^1], FirstLevel - level);
        return new Premiums(level, values);
    }

    /// <summary>Writes the premiums of a window that starts at <paramref name="level"/>; returns its first level with no price.</summary>
    public int CopyTo(int level, Span<double> premiums)
    {
        premiums.Clear();
        int horizon = Math.Clamp(FirstLevel + Values.Length - level, 1, SlotWindow.DeepestHorizon);
        for (
            int below = Math.Max(0, FirstLevel - level);
            below < horizon && level + below - FirstLevel < Values.Length;
            below++
        )
        {
            premiums[below] = Values[level + below - FirstLevel];
        }

        return horizon;
    }

    /// <summary>As <see cref="CopyTo"/>, but writes the prices.</summary>
    public int ToPrices(int level, Span<double> prices)
    {
        int horizon = CopyTo(level, prices);
        for (int below = horizon - 1; below >= 0; below--)
        {
            prices[below] += 2 * prices[below + 1];
        }

        return horizon;
    }
}
