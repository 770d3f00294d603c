using System.Diagnostics;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv.Search.Pricing;

/// <summary>
/// The long-step ratio test, which owns the prices. It moves them along a line for as long as the bound rises. The
/// bound is concave and piecewise linear there, with a breakpoint wherever a group's cheapest slot changes.
/// </summary>
internal sealed class RatioTest(TreeTask task, Assignment assignment, WorkMeter meter)
{
    /// <summary>The step ended at a new tie.</summary>
    public const int Tied = -1;

    /// <summary>Nothing ended the step: the signature has no completion.</summary>
    public const int Unbounded = -2;

    // A result this much smaller than its terms is taken for rounding.
    private const double Noise = 1e-10;

    // After this many breakpoints in a row, jumping is likely to be quicker.
    private const int BreakpointsBeforeJumping = 24;

    private readonly SlotWindow window = task.Window;
    private readonly TrialAssignment trial = new(task);
    private readonly double[] premiums = new double[SlotWindow.LevelCount];
    private readonly double[] prices = new double[SlotWindow.LevelCount];
    private readonly double[] rents = new double[task.Window.Cost.Length];
    private readonly double[] laterRents = new double[task.Window.Cost.Length];
    private readonly double[] rentRates = new double[task.Window.Cost.Length];

    // For each slot, the length of step at which a group next moves down into it, and up into it.
    private readonly double[] breakpoints = new double[2 * task.Window.Cost.Length];
    private int firstLevel;
    private int firstSlot;
    private int lastSlot;
    private int placed;

    /// <summary>The first level whose nodes are free of charge.</summary>
    public int Horizon { get; private set; }

    public double PremiumAt(int level) => premiums[level];

    public Premiums CurrentPremiums(int firstLevel) =>
        new(firstLevel, premiums[..(premiums.AsSpan().LastIndexOfAnyExcept(0.0) + 1)]);

    /// <summary>Assigns every unplaced symbol to its cheapest slot. Premiums below a length limit move up to it.</summary>
    public void Begin(Premiums start, int firstLevel, int firstSlot, int placed)
    {
        (this.firstLevel, this.firstSlot, this.placed) = (firstLevel, firstSlot, placed);
        Horizon = start.CopyTo(firstLevel, premiums);
        for (; Horizon - 1 > task.Rules.MaxLength - firstLevel; premiums[--Horizon] = 0)
        {
            premiums[Horizon - 2] += 2 * premiums[Horizon - 1];
        }

        ComputeRents(premiums, rents);
        assignment.Clear();
        trial.TryAssign(assignment, rents, firstSlot, lastSlot, placed);
        assignment.CopyFrom(trial.Result);
        meter.Add(2 * lastSlot);
    }

    /// <summary>Changes the premiums of <paramref name="levels"/> at the given rates, from where the bound rises with this slope.</summary>
    /// <returns>The level whose premium fell to 0, <see cref="Tied"/> or <see cref="Unbounded"/>.</returns>
    public int Step(ReadOnlySpan<int> levels, Span<double> rates, double slope)
    {
        var (limit, outcome) = SetDirection(levels, rates);
        FindBreakpointsAt(0, assignment.Count);
        meter.Add(lastSlot + (levels.Length * levels.Length));
        double length = 0,
            lastJump = 0,
            flat = slope * Noise;
        for (int moves = 1; ; moves++)
        {
            if (moves % BreakpointsBeforeJumping == 0)
            {
                lastJump = length = JumpAhead(length, length - lastJump, limit, ref slope, flat);
            }

            int move = NextBreakpoint();
            if (breakpoints[move] >= limit)
            {
                length = limit;
                break;
            }

            Debug.Assert(slope > 0, "The bound rises up to the end of the step.");
            length = Math.Max(length, breakpoints[move]);
            meter.Add(2 + (lastSlot / 16));
            if (!Reassign(move, ref slope, flat))
            {
                outcome = Tied;
                break;
            }
        }

        for (int i = 0; outcome != Unbounded && i < levels.Length; i++)
        {
            premiums[levels[i]] = levels[i] == outcome ? 0 : Math.Max(0, premiums[levels[i]] + (length * rates[i]));
        }

        Debug.Assert(
            Array.TrueForAll(premiums, premium => premium is >= 0 and < double.PositiveInfinity),
            "The prices stay dual feasible."
        );
        return outcome;
    }

    /// <summary>Finds the rate of each rent, and the first premium to reach 0.</summary>
    private (double Length, int Level) SetDirection(ReadOnlySpan<int> levels, Span<double> rates)
    {
        Span<double> premiumRates = stackalloc double[SlotWindow.LevelCount];
        double largest = 0;
        for (int i = 0; i < levels.Length; i++)
        {
            largest = Math.Max(largest, Math.Abs(rates[i]) * (1L << levels[i]));
            Horizon = Math.Max(Horizon, levels[i] + 1);
        }

        (double Length, int Level) first = (double.PositiveInfinity, Unbounded);
        for (int i = 0; i < levels.Length; i++)
        {
            premiumRates[levels[i]] = rates[i] =
                Math.Abs(rates[i]) * (1L << levels[i]) < largest * Noise * 1e-3 ? 0 : rates[i];
            if (rates[i] < 0 && premiums[levels[i]] / -rates[i] < first.Length)
            {
                first = (premiums[levels[i]] / -rates[i], levels[i]);
            }
        }

        ComputeRents(premiums, rents);
        ComputeRents(premiumRates, rentRates);
        return first;
    }

    private void ComputeRents(ReadOnlySpan<double> premiumOf, Span<double> rentOf)
    {
        Array.Clear(prices);
        for (int level = Horizon - 1; level >= 0; level--)
        {
            double price = (2 * prices[level + 1]) + premiumOf[level];
            prices[level] = Math.Abs(price) < Noise * Math.Abs(premiumOf[level]) ? 0 : price;
        }

        lastSlot = task.LastSlotOf(firstLevel, Horizon);
        window.Rents(prices, lastSlot, rentOf);
    }

    /// <summary>Gallops and then bisects toward the end of the step, until what is left is about one <paramref name="pace"/>.</summary>
    private double JumpAhead(double length, double pace, double limit, ref double slope, double flat)
    {
        // The slope is the rate of the rents paid, less a constant.
        double constant = RateOfRents(assignment) - slope;
        bool galloping = true;
        for (double stride = 2 * pace; stride > pace && stride < double.MaxValue; stride *= galloping ? 4 : 0.5)
        {
            for (int slot = firstSlot; slot <= lastSlot; slot++)
            {
                laterRents[slot] = rents[slot] + ((length + stride) * rentRates[slot]);
            }

            meter.Add(lastSlot);
            if (
                length + stride < limit
                && trial.TryAssign(assignment, laterRents, firstSlot, lastSlot, placed)
                && RateOfRents(trial.Result) - constant > 1e3 * flat
            )
            {
                assignment.CopyFrom(trial.Result);
                (length, slope) = (length + stride, RateOfRents(assignment) - constant);
            }
            else
            {
                galloping = false;
            }
        }

        FindBreakpointsAt(0, assignment.Count);
        return length;
    }

    private double RateOfRents(Assignment runs)
    {
        double rate = 0;
        for (int run = 0, rank = placed; run < runs.Count; run++)
        {
            int end = task.Symbols.GroupStart[runs[run].LastGroup + 1];
            (rate, rank) = (rate + ((end - rank) * rentRates[runs[run].Slot]), end);
        }

        return rate;
    }

    private void FindBreakpointsAt(int firstEdge, int lastEdge)
    {
        for (int edge = firstEdge; edge <= lastEdge; edge++)
        {
            FindBreakpointsAt(edge);
        }
    }

    /// <summary>Choices keep their order, so only the groups on either side of an edge can move to the slots at it.</summary>
    private void FindBreakpointsAt(int edge)
    {
        int upper = edge > 0 ? assignment[edge - 1].Slot : firstSlot - 1,
            lower = edge < assignment.Count ? assignment[edge].Slot : lastSlot + 1;
        bool tied = assignment.IsTied(edge);
        double heavier = edge > 0 ? ProbabilityOf(assignment[edge - 1].LastGroup) : 0,
            lighter = edge < assignment.Count ? ProbabilityOf(assignment[edge].FirstGroup) : 0;
        for (int slot = upper + 1; slot <= Math.Min(lower, lastSlot); slot++)
        {
            breakpoints[2 * slot] =
                edge == 0 || (tied && slot == lower) ? double.PositiveInfinity : BreakpointOf(heavier, upper, slot);
        }

        for (int slot = Math.Max(upper, firstSlot); slot < lower; slot++)
        {
            breakpoints[(2 * slot) + 1] =
                edge == assignment.Count || tied ? double.PositiveInfinity : BreakpointOf(lighter, lower, slot);
        }
    }

    private double ProbabilityOf(int group) => task.Symbols.Of[task.Symbols.GroupStart[group]];

    private double BreakpointOf(double probability, int from, int to)
    {
        double closing = rentRates[from] - rentRates[to];
        return closing > Noise * Math.Abs(rentRates[from])
            ? ((probability * (window.Cost[to] - window.Cost[from])) + rents[to] - rents[from]) / closing
            : double.PositiveInfinity;
    }

    private int NextBreakpoint()
    {
        ReadOnlySpan<double> lengths = breakpoints.AsSpan(0, 2 * (lastSlot + 1));
        int first = 2 * firstSlot;
        double earliest = lengths[first];
        for (int move = first + 1; move < lengths.Length; move++)
        {
            if (lengths[move] < earliest)
            {
                (first, earliest) = (move, lengths[move]);
            }
        }

        return first;
    }

    /// <summary>Moves a whole group if the bound still rises afterwards. Otherwise leaves it tied, and returns false.</summary>
    private bool Reassign(int move, ref double slope, double flat)
    {
        int slot = move / 2,
            edge = 0;
        bool up = move % 2 == 1;
        while (edge < assignment.Count && assignment[edge].Slot < slot + (up ? 1 : 0))
        {
            edge++;
        }

        int run = up ? edge : edge - 1,
            group = up ? assignment[run].FirstGroup : assignment[run].LastGroup;
        int size = task.Symbols.GroupStart[group + 1] - Math.Max(task.Symbols.GroupStart[group], placed);
        slope -= size * (rentRates[assignment[run].Slot] - rentRates[slot]);
        bool stop = slope <= flat || assignment.IsShared(run, group);
        run += assignment.Assign(edge, group, slot) && up ? 1 : 0;
        if (stop)
        {
            return false;
        }

        int runsWithBothSlots = assignment.Count;
        assignment.Unassign(run, group);
        FindBreakpointsAt(
            Math.Max(0, run - 1),
            Math.Min(assignment.Count, run + (assignment.Count == runsWithBothSlots ? 2 : 1))
        );
        return true;
    }
}
