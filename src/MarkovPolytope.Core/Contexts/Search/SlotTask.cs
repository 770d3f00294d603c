using System.Runtime.CompilerServices;

namespace MarkovPolytope.Contexts.Search;

/// <summary>One question to the search: which slots make the cheapest tree of a mode, for one context's symbols?</summary>
internal sealed class SlotTask
{
    private readonly double[] charges;

    /// <param name="slots">The numbering.</param>
    /// <param name="probabilities">The symbols, likeliest first.</param>
    /// <param name="x">For each symbol, the charge for each next mode; infinite where it may not go.</param>
    /// <param name="mode">The tree's own mode.</param>
    public SlotTask(Slots slots, double[] probabilities, double[][] x, int mode)
    {
        (Slots, Probabilities, Mode) = (slots, probabilities, mode);
        int modes = slots.ModeCount;
        Horizon = (int)Math.Min(Slots.DeepestHorizon, Math.Ceiling(-Math.Log2(probabilities[^1])) + modes + 4);
        charges = new double[Count * modes];
        for (int symbol = 0; symbol < Count; symbol++)
        {
            // Only differences matter, and x itself can be large enough to swamp them.
            double least = x[symbol].Min();
            for (int next = 0; next < modes; next++)
            {
                charges[(symbol * modes) + slots.Of(0, next)] = probabilities[symbol] * (x[symbol][next] - least);
            }
        }
    }

    public Slots Slots { get; }

    public double[] Probabilities { get; }

    public int Mode { get; }

    public int Count => Probabilities.Length;

    /// <summary>The first level whose nodes cost nothing. To the relaxation it stands for all deeper ones too.</summary>
    public int Horizon { get; }

    public int SlotCount => (Horizon + 1) * Slots.ModeCount;

    /// <summary>What a symbol pays for its next mode, in the order of one level's slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> ChargesOf(int symbol) => charges.AsSpan(symbol * Slots.ModeCount, Slots.ModeCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostOf(int symbol, int slot)
    {
        var (level, place) = Math.DivRem(slot, Slots.ModeCount);
        return (Probabilities[symbol] * level) + charges[(symbol * Slots.ModeCount) + place];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double CostOf(int[] tree)
    {
        double cost = 0;
        for (int symbol = tree.Length - 1; symbol >= 0; symbol--)
        {
            cost += CostOf(symbol, tree[symbol]);
        }

        return cost;
    }

    /// <summary>The code space that these slots leave on each level above the horizon; below 0 if they do not fit.</summary>
    /// <remarks>What a mode k above 0 rules out is as good as a leaf on level k + 1.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindRoom(int[] tree, Span<double> room)
    {
        int modes = Slots.ModeCount;
        Span<int> used = stackalloc int[Horizon + modes + 1];
        used[Mode + 1] = Mode > 0 ? 1 : 0;
        foreach (int slot in tree)
        {
            var (level, place) = Math.DivRem(slot, modes);
            used[level]++;
            used[place > 0 ? level + modes - place + 1 : Horizon]--;
        }

        double left = 1;
        for (int level = 0; level < Horizon; level++)
        {
            room[level] = left -= used[level] * Slots.NodeSize(level);
        }
    }
}
