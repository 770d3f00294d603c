namespace MarkovPolytope.Aifv.Search;

/// <summary>Moves prices along a line for as long as the bound rises, reseating the groups whose choice changes on the way.</summary>
internal sealed class PriceWalk(TreeTask task, Staircase stairs, WorkMeter meter)
{
    /// <summary>The walk ended at a new tie.</summary>
    public const int Tied = -1;

    /// <summary>Nothing ended the walk: the signature has no completion.</summary>
    public const int Unbounded = -2;

    // A result this much smaller than its terms is taken for rounding.
    private const double Noise = 1e-10;

    // After this many moves in a row, jumping is likely to be quicker.
    private const int MovesBeforeJumping = 24;

    private readonly SlotWindow window = task.Window;
    private readonly PriceJump jump = new(task);
    private readonly double[] premiums = new double[SlotWindow.LevelCount];
    private readonly double[] prices = new double[SlotWindow.LevelCount];
    private readonly double[] rents = new double[task.Window.Cost.Length];
    private readonly double[] laterRents = new double[task.Window.Cost.Length];
    private readonly double[] rentRates = new double[task.Window.Cost.Length];

    // For each slot, the next move of a group down into it, and of a group up into it.
    private readonly double[] moveTimes = new double[2 * task.Window.Cost.Length];
    private int firstSlot;
    private int lastSlot;
    private int placed;

    /// <summary>The first level whose nodes are free of charge.</summary>
    public int Horizon { get; private set; }

    public double PremiumAt(int level) => premiums[level];

    public Premiums CurrentPremiums(int firstLevel) =>
        new(firstLevel, premiums[..(premiums.AsSpan().LastIndexOfAnyExcept(0.0) + 1)]);

    /// <summary>Seats every unplaced symbol in the slot of its choice.</summary>
    public void Begin(Premiums start, int firstLevel, int firstSlot, int placed)
    {
        (this.firstSlot, this.placed) = (firstSlot, placed);
        Horizon = start.CopyTo(firstLevel, premiums);
        ComputeRents(premiums, rents);
        stairs.Clear();
        jump.TrySeat(stairs, rents, firstSlot, lastSlot, placed);
        stairs.CopyFrom(jump.Seating);
        meter.Add(2 * lastSlot);
    }

    /// <summary>Changes the premiums of <paramref name="levels"/> at the given rates, from where the bound rises with this slope.</summary>
    /// <returns>The level whose premium fell to 0, <see cref="Tied"/> or <see cref="Unbounded"/>.</returns>
    public int Climb(ReadOnlySpan<int> levels, Span<double> rates, double slope)
    {
        var (limit, outcome) = Aim(levels, rates);
        TimeMovesAt(0, stairs.Count);
        meter.Add(lastSlot + (levels.Length * levels.Length));
        double time = 0,
            lastJump = 0,
            flat = slope * Noise;
        for (int moves = 1; ; moves++)
        {
            if (moves % MovesBeforeJumping == 0)
            {
                lastJump = time = JumpAhead(time, time - lastJump, limit, ref slope, flat);
            }

            int move = NextMove();
            if (moveTimes[move] >= limit)
            {
                time = limit;
                break;
            }

            time = Math.Max(time, moveTimes[move]);
            meter.Add(2 + (lastSlot / 16));
            if (!Reseat(move, ref slope, flat))
            {
                outcome = Tied;
                break;
            }
        }

        for (int i = 0; outcome != Unbounded && i < levels.Length; i++)
        {
            premiums[levels[i]] = levels[i] == outcome ? 0 : Math.Max(0, premiums[levels[i]] + (time * rates[i]));
        }

        return outcome;
    }

    /// <summary>Finds the rate of each rent, and the first premium to reach 0.</summary>
    private (double Time, int Level) Aim(ReadOnlySpan<int> levels, Span<double> rates)
    {
        Span<double> premiumRates = stackalloc double[SlotWindow.LevelCount];
        double largest = 0;
        for (int i = 0; i < levels.Length; i++)
        {
            largest = Math.Max(largest, Math.Abs(rates[i]) * (1L << levels[i]));
            Horizon = Math.Max(Horizon, levels[i] + 1);
        }

        (double Time, int Level) first = (double.PositiveInfinity, Unbounded);
        for (int i = 0; i < levels.Length; i++)
        {
            premiumRates[levels[i]] = rates[i] =
                Math.Abs(rates[i]) * (1L << levels[i]) < largest * Noise * 1e-3 ? 0 : rates[i];
            if (rates[i] < 0 && premiums[levels[i]] / -rates[i] < first.Time)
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

        lastSlot = window.LeafSlot(Horizon);
        window.Rents(prices, lastSlot, rentOf);
    }

    /// <summary>Gallops and then bisects toward the end of the walk, until what is left is about one <paramref name="pace"/>.</summary>
    private double JumpAhead(double time, double pace, double limit, ref double slope, double flat)
    {
        // The slope is the rate of the rents paid, less a constant.
        double constant = RateOfRents(stairs) - slope;
        bool galloping = true;
        for (double stride = 2 * pace; stride > pace && stride < double.MaxValue; stride *= galloping ? 4 : 0.5)
        {
            for (int slot = firstSlot; slot <= lastSlot; slot++)
            {
                laterRents[slot] = rents[slot] + ((time + stride) * rentRates[slot]);
            }

            meter.Add(lastSlot);
            if (
                time + stride < limit
                && jump.TrySeat(stairs, laterRents, firstSlot, lastSlot, placed)
                && RateOfRents(jump.Seating) - constant > 1e3 * flat
            )
            {
                stairs.CopyFrom(jump.Seating);
                (time, slope) = (time + stride, RateOfRents(stairs) - constant);
            }
            else
            {
                galloping = false;
            }
        }

        TimeMovesAt(0, stairs.Count);
        return time;
    }

    private double RateOfRents(Staircase seating)
    {
        double rate = 0;
        for (int run = 0, rank = placed; run < seating.Count; run++)
        {
            int end = task.Symbols.GroupStart[seating[run].LastGroup + 1];
            (rate, rank) = (rate + ((end - rank) * rentRates[seating[run].Slot]), end);
        }

        return rate;
    }

    private void TimeMovesAt(int firstEdge, int lastEdge)
    {
        for (int edge = firstEdge; edge <= lastEdge; edge++)
        {
            TimeMovesAt(edge);
        }
    }

    /// <summary>Choices keep their order, so only the groups on either side of an edge can move to the slots at it.</summary>
    private void TimeMovesAt(int edge)
    {
        int upper = edge > 0 ? stairs[edge - 1].Slot : firstSlot - 1,
            lower = edge < stairs.Count ? stairs[edge].Slot : lastSlot + 1;
        bool tied = stairs.IsTied(edge);
        double heavier = edge > 0 ? ProbabilityOf(stairs[edge - 1].LastGroup) : 0,
            lighter = edge < stairs.Count ? ProbabilityOf(stairs[edge].FirstGroup) : 0;
        for (int slot = upper + 1; slot <= Math.Min(lower, lastSlot); slot++)
        {
            moveTimes[2 * slot] =
                edge == 0 || (tied && slot == lower) ? double.PositiveInfinity : TimeOfMove(heavier, upper, slot);
        }

        for (int slot = Math.Max(upper, firstSlot); slot < lower; slot++)
        {
            moveTimes[(2 * slot) + 1] =
                edge == stairs.Count || tied ? double.PositiveInfinity : TimeOfMove(lighter, lower, slot);
        }
    }

    private double ProbabilityOf(int group) => task.Symbols.Of[task.Symbols.GroupStart[group]];

    private double TimeOfMove(double probability, int from, int to)
    {
        double closing = rentRates[from] - rentRates[to];
        return closing > Noise * Math.Abs(rentRates[from])
            ? ((probability * (window.Cost[to] - window.Cost[from])) + rents[to] - rents[from]) / closing
            : double.PositiveInfinity;
    }

    private int NextMove()
    {
        ReadOnlySpan<double> times = moveTimes.AsSpan(0, 2 * (lastSlot + 1));
        int first = 2 * firstSlot;
        double earliest = times[first];
        for (int move = first + 1; move < times.Length; move++)
        {
            if (times[move] < earliest)
            {
                (first, earliest) = (move, times[move]);
            }
        }

        return first;
    }

    /// <summary>Moves a whole group if the bound still rises afterwards. Otherwise leaves it tied, and returns false.</summary>
    private bool Reseat(int move, ref double slope, double flat)
    {
        int slot = move / 2,
            edge = 0;
        bool up = move % 2 == 1;
        while (edge < stairs.Count && stairs[edge].Slot < slot + (up ? 1 : 0))
        {
            edge++;
        }

        int run = up ? edge : edge - 1,
            group = up ? stairs[run].FirstGroup : stairs[run].LastGroup;
        int size = task.Symbols.GroupStart[group + 1] - Math.Max(task.Symbols.GroupStart[group], placed);
        slope -= size * (rentRates[stairs[run].Slot] - rentRates[slot]);
        bool stop = slope <= flat || stairs.IsShared(run, group);
        run += stairs.Seat(edge, group, slot) && up ? 1 : 0;
        if (stop)
        {
            return false;
        }

        int runsWithBothSeats = stairs.Count;
        stairs.Unseat(run, group);
        TimeMovesAt(Math.Max(0, run - 1), Math.Min(stairs.Count, run + (stairs.Count == runsWithBothSeats ? 2 : 1)));
        return true;
    }
}
