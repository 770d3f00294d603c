using System.Diagnostics;
using System.Numerics;

namespace MarkovPolytope.Aifv.Search;

/// <summary>
/// The price bounds in use in a sweep. It gives their maximum for every count that a parent could put in the
/// current slot, with one vector lane for each bound.
/// </summary>
internal sealed class BoundPool(TreeTask task)
{
    private const int Capacity = 16;
    private const int CachedRanks = 256;

    private readonly List<PriceBound> bounds = [];

    // Each of these has Capacity entries a row. A lane with no bound repeats the first.
    private readonly double[] nodeWorths = new double[Signature.Depth * Capacity];
    private readonly double[] payments = new double[CachedRanks * Capacity];
    private readonly double[] gateRents = new double[Capacity];
    private readonly double[] slotRents = new double[Capacity];
    private readonly double[] parentTerms = new double[Capacity];
    private readonly double[] escapeRegrets = new double[Capacity];
    private readonly int[] rankOfRow = new int[CachedRanks];
    private int slot;
    private int lanes;

    public int Count => bounds.Count;

    public void Reset(PriceBound first)
    {
        bounds.Clear();
        bounds.Add(first);
    }

    /// <summary>Drops the bounds that do not reach past the slot.</summary>
    public void Expire(int slot) => bounds.RemoveAll(bound => bound.LastSlot <= slot);

    /// <summary>Adds a bound. A full pool first loses the one that is highest for the fewest of a sample of the layer.</summary>
    public void Add(PriceBound bound, int slot, ReadOnlySpan<Partial> layer)
    {
        const int Samples = 32;
        if (bounds.Count == Capacity)
        {
            Span<int> wins = stackalloc int[Capacity];
            for (int i = 0; i < layer.Length; i += 1 + (layer.Length / Samples))
            {
                wins[IndexOfHighest(slot, layer[i].Signature)]++;
            }

            int weakest = 0;
            for (int i = 1; i < Capacity; i++)
            {
                weakest = wins[i] < wins[weakest] ? i : weakest;
            }

            bounds.RemoveAt(weakest);
        }

        bounds.Add(bound);
    }

    public PriceBound Highest(int slot, in Signature signature) => bounds[IndexOfHighest(slot, signature)];

    /// <summary>Prepares for the step from <paramref name="slot"/> to the next.</summary>
    public void SelectSlot(int slot)
    {
        this.slot = slot;
        lanes = (bounds.Count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        Array.Fill(rankOfRow, -1);
        int level = task.Slots.LevelOf(slot),
            degree = task.Slots.DegreeOf(slot);
        for (int lane = 0; lane < lanes; lane++)
        {
            PriceBound bound = bounds[lane < bounds.Count ? lane : 0];
            Debug.Assert(bound.LastSlot > slot, "Expired bounds have left the pool.");
            nodeWorths[lane] = task.Slots.EndsLevel(slot) ? 2 * bound.PriceAt(level + 1) : bound.PriceAt(level);
            for (int below = 1; below <= task.Slots.Reach; below++)
            {
                nodeWorths[(below * Capacity) + lane] = bound.PriceAt(level + below);
            }

            gateRents[lane] = bound.GateRent(level);
            escapeRegrets[lane] = task.Rules.HasEscape ? bound.EscapeRegret(slot + 1) : 0;
            slotRents[lane] = nodeWorths[lane] - (degree > 0 ? bound.PriceAt(level + degree + 1) : 0);
        }
    }

    public void SelectParent(in Signature parent)
    {
        int reach = task.Slots.Reach;
        for (int lane = 0; lane < lanes; lane += Vector<double>.Count)
        {
            Vector<double> terms = Load(gateRents, lane);
            for (int below = 0; below <= reach; below++)
            {
                terms -= Load(nodeWorths, (below * Capacity) + lane) * parent.Free[below];
            }

            terms.CopyTo(parentTerms, lane);
        }
    }

    /// <summary>The bound on the cost to go after the parent puts <paramref name="count"/> symbols here, which makes <paramref name="placed"/> in all.</summary>
    public double CostToGo(int count, int placed, bool awaitsEscape = false)
    {
        int row = placed % CachedRanks;
        if (rankOfRow[row] != placed)
        {
            FillRow(row, placed);
        }

        var highest = new Vector<double>(double.NegativeInfinity);
        for (int lane = 0; lane < lanes; lane += Vector<double>.Count)
        {
            Vector<double> values =
                Load(parentTerms, lane) + (Load(slotRents, lane) * count) + Load(payments, (row * Capacity) + lane);
            values = awaitsEscape ? values + Load(escapeRegrets, lane) : values;
            highest = Vector.ConditionalSelect(Vector.GreaterThan(values, highest), values, highest);
        }

        double result = highest[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            result = Math.Max(result, highest[lane]);
        }

        Debug.Assert(double.IsFinite(result), "Every lane holds a bound.");
        return result;
    }

    private static Vector<double> Load(double[] values, int at) => new(values, at);

    private void FillRow(int row, int placed)
    {
        rankOfRow[row] = placed;
        for (int lane = 0; lane < lanes; lane++)
        {
            payments[(row * Capacity) + lane] =
                lane < bounds.Count ? bounds[lane].Payment(slot + 1, placed) : payments[row * Capacity];
        }
    }

    private int IndexOfHighest(int slot, in Signature signature)
    {
        (int Index, double Value) highest = (0, double.NegativeInfinity);
        for (int i = 0; i < bounds.Count; i++)
        {
            double value = bounds[i].CostToGo(slot, signature);
            highest = value > highest.Value ? (i, value) : highest;
        }

        return highest.Index;
    }
}
