namespace MarkovPolytope.Contexts.Search;

/// <summary>Numbers the places that a symbol can have in a tree. A <i>slot</i> is a level and a next mode.</summary>
/// <remarks>
/// A symbol uses a node of its level l. If its next mode d is above 0, it frees a node of level l + d + 1. Slots make a
/// tree just if nodes never run out, which is one Kraft inequality for each level. Slots are numbered by falling size:
/// on no level does a later one take more of the code space than an earlier one.
/// </remarks>
internal sealed class Slots
{
    /// <summary>Down to here, sums of sizes are exact in a double.</summary>
    public const int DeepestHorizon = 44;

    public Slots(int modeCount)
    {
        ModeCount = modeCount;
        Sizes = new double[(DeepestHorizon + 1) * modeCount][];
        for (int slot = 0; slot < Sizes.Length; slot++)
        {
            var (level, mode) = (LevelOf(slot), ModeOf(slot));
            Sizes[slot] = new double[DeepestHorizon];
            for (int row = level; row < DeepestHorizon; row++)
            {
                Sizes[slot][row] = NodeSize(level) - (mode > 0 && row > level + mode ? NodeSize(level + mode + 1) : 0);
            }
        }
    }

    public int ModeCount { get; }

    /// <summary>For each slot, the share of the code space that it holds on each level.</summary>
    public double[][] Sizes { get; }

    public static double NodeSize(int level) => BitConverter.Int64BitsToDouble((1023L - level) << 52);

    public int Of(int level, int mode) => (level * ModeCount) + (mode == 0 ? 0 : ModeCount - mode);

    public int LevelOf(int slot) => slot / ModeCount;

    public int ModeOf(int slot) => (ModeCount - (slot % ModeCount)) % ModeCount;
}
