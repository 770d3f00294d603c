using System.Runtime.CompilerServices;
using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels.Search.Counts;

/// <summary>Finds good tolls, by the dual simplex method on the problem in which nodes may be divided.</summary>
/// <remarks>
/// Variable 2s counts the nodes that take the rule of step s, and 2s + 1 those that pass it. For a seat, 2s counts the
/// seats so far, and costs the gap times the unseated probability: a convex function, with a segment for each group of
/// equal probabilities. <see cref="Prices"/> works out each bound afresh, so a fault here could only slow the search.
/// </remarks>
internal sealed class Relaxation
{
    // Both are in units in which the entries of the tableau are about 1.
    private const double LeastPivot = 1e-9;
    private const double ValueRounding = 2e-15;

    private const double CountRounding = 1e-9;

    private readonly Schedule schedule;
    private readonly RankedProbabilities symbols;
    private readonly WorkMeter meter;
    private readonly double[] gaps;
    private readonly double[] sizes;

    // Segment 0 of a choice's variable is forbidden and segment 1 is free. A seat's last segment is free.
    private readonly double[] segmentStarts;
    private readonly double[] segmentProbabilities;
    private readonly Candidate[] candidates;

    public Relaxation(Schedule schedule, RankedProbabilities symbols, WorkMeter meter)
    {
        (this.schedule, this.symbols, this.meter) = (schedule, symbols, meter);
        gaps = Array.ConvertAll(schedule.Steps, step => step.Gap);
        sizes = Array.ConvertAll(schedule.Steps, step => step.Size);
        segmentStarts = [double.NegativeInfinity, .. symbols.GroupStart[1..], double.PositiveInfinity];
        segmentProbabilities = [.. symbols.GroupStart[..^1].Select(rank => symbols.Of[rank]), 0];
        candidates = new Candidate[gaps.Length];
    }

    /// <summary>Starts from the tolls of an ideal code, with every node on the side of its choice that is worth more.</summary>
    /// <param name="tableau">Receives the relations.</param>
    /// <param name="prices">Room for the tolls.</param>
    /// <param name="firstProbability">The probability for which the first seat would be ideal.</param>
    public void Start(Tableau tableau, Prices prices, double firstProbability)
    {
        Step[] steps = schedule.Steps;
        var segments = new int[steps.Length];
        for (int index = 0; index < steps.Length; index++)
        {
            double next = index + 1 < steps.Length ? sizes[index + 1] : 0;
            int seated = Prices.CountAbove(symbols, firstProbability * Math.Sqrt(sizes[index] * next));
            segments[index] = seated < symbols.Count ? symbols.GroupOf[seated] : segmentProbabilities.Length - 1;
            prices.Tolls[index] = gaps[index] * segmentProbabilities[segments[index]];
        }

        prices.Update(0);
        int choiceCount = steps.Count(step => step.Taking is not null);
        tableau.Resize(choiceCount + gaps.Count(gap => gap > 0), choiceCount);

        // The nodes at each step, as multiples of the columns and last a constant.
        double[][] waiting = [.. Enumerable.Range(0, steps.Length + 1).Select(_ => new double[choiceCount + 1])];
        var seats = new double[choiceCount + 1];
        Array.ForEach(schedule.Root, step => waiting[step][^1]++);
        for (int index = 0, row = 0, column = 0; index < steps.Length; index++)
        {
            if (steps[index] is { Taking: { } taking, Passing: var passing })
            {
                double advantage = prices.WorthOf(taking) - prices.WorthOf(passing);
                var (better, worse, side) = advantage >= 0 ? (taking, passing, 0) : (passing, taking, 1);
                waiting[index][column] = -1;
                Array.ForEach(better, step => Rows.AddMultiple(waiting[step], 1, waiting[index]));
                Array.ForEach(worse, step => waiting[step][column]++);
                tableau.Columns[column++] = new((2 * index) + 1 - side, 1, -Math.Abs(advantage));
                SetRow(row++, (2 * index) + side, 1, waiting[index]);
                continue;
            }

            Rows.AddMultiple(seats, 1, waiting[index]);
            if (gaps[index] > 0)
            {
                SetRow(row++, 2 * index, segments[index], seats);
            }
        }

        meter.Add(tableau.Size / Work.StepsPerUnit);

        void SetRow(int row, int variable, int segment, double[] form)
        {
            form.AsSpan(..^1).CopyTo(tableau[row]);
            tableau.Rows[row] = new(variable, segment, form[^1]);
        }
    }

    /// <summary>How many nodes take the rule of a step, of so many that wait there.</summary>
    public static double Taken(Tableau tableau, int step, int count) =>
        tableau.RowOf(2 * step) is >= 0 and int row && tableau.Rows[row].Value > 0
            ? Math.Min(count, tableau.Rows[row].Value)
            : 0;

    /// <summary>Settles a choice, and those that no node reaches before the next step. All earlier ones are settled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(Tableau tableau, int step, int taken, int passed, int nextStep)
    {
        for (; step < nextStep; step++, taken = passed = 0)
        {
            if (schedule.Steps[step].Taking is not null)
            {
                Fix(tableau, step, taken, passed);
            }

            for (int variable = 2 * step; variable <= (2 * step) + 1; variable++)
            {
                if (tableau.RowOf(variable) is >= 0 and int row)
                {
                    tableau.RemoveRow(row);
                }
            }

            meter.Add(1 + (tableau.RowCount / 4));
        }
    }

    /// <summary>Brings every row into its segment, the greatest miss in code space first, and reads off the tolls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Tableau tableau, Prices prices, int firstStep)
    {
        for (int rounds = 20 * tableau.RowCount; rounds > 0 && !meter.IsSpent; rounds--)
        {
            var (worst, worstMiss, direction) = (-1, ValueRounding, 0);
            for (int row = 0; row < tableau.RowCount; row++)
            {
                var (variable, segment, value) = tableau.Rows[row];
                double below = StartOf(variable, segment) - value;
                double above = value - StartOf(variable, segment + 1);
                double miss = ((below > above ? below : above) - CountRounding) * sizes[variable >> 1];
                if (miss > worstMiss)
                {
                    (worst, worstMiss, direction) = (row, miss, below > above ? -1 : 1);
                }
            }

            if (worst < 0 || !MovePrices(tableau, worst, direction, null))
            {
                break;
            }
        }

        foreach (var (variable, segment, _) in tableau.Rows.AsSpan(0, tableau.RowCount))
        {
            prices.Tolls[variable >> 1] = -SlopeOf(variable, segment);
        }

        foreach (var (variable, _, price) in tableau.Columns.AsSpan(0, tableau.ColumnCount))
        {
            prices.Tolls[variable >> 1] = -price;
        }

        prices.Update(firstStep);
        meter.Add(gaps.Length - firstStep);
    }

    /// <summary>Makes one side of a choice a column, if neither is, and removes it at its given value.</summary>
    private void Fix(Tableau tableau, int step, int taken, int passed)
    {
        if (tableau.ColumnOf((2 * step) + 1) is >= 0 and int passing)
        {
            tableau.Shift(passing, passed);
            tableau.RemoveColumn(passing);
            return;
        }

        if (tableau.RowOf(2 * step) is >= 0 and int row)
        {
            int direction = tableau.Rows[row].Value > taken ? 1 : -1;
            _ = MovePrices(tableau, row, direction, taken) || MovePrices(tableau, row, -direction, taken);
            taken = 0;
        }

        if (tableau.ColumnOf(2 * step) is >= 0 and int taking)
        {
            tableau.Shift(taking, taken);
            tableau.RemoveColumn(taking);
        }
    }

    /// <summary>One long step: moves a row's slope, and the columns' prices with it, until the row no longer misses.</summary>
    /// <param name="tableau">The relations.</param>
    /// <param name="row">The row.</param>
    /// <param name="direction">1 if its value is too high, and −1 if too low.</param>
    /// <param name="target">A value at which the row must become a column; null for the end of its segment.</param>
    /// <returns>False if no column can help, which only rounding brings about.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MovePrices(Tableau tableau, int row, int direction, int? target)
    {
        var (variable, segment, value) = tableau.Rows[row];
        Span<Candidate> open = ListCandidates(tableau, row, direction);
        double slope = SlopeOf(variable, segment);
        double distance;
        int entering = -1;
        while (true)
        {
            int first = Nearest(open);
            double edge = target ?? StartOf(variable, direction > 0 ? segment + 1 : segment);
            double own = target is null
                ? direction * (SlopeOf(variable, segment + direction) - slope)
                : double.PositiveInfinity;
            distance = first >= 0 && open[first].Distance < own ? open[first].Distance : own;
            meter.Add(1 + (open.Length / Work.StepsPerUnit));
            if (!double.IsFinite(distance))
            {
                return false;
            }

            if (distance == own)
            {
                segment += direction;
                if (!(direction * (value - StartOf(variable, direction > 0 ? segment + 1 : segment)) > 0))
                {
                    break;
                }

                continue;
            }

            // The column's price has reached a slope, so it may cross that segment, and does so unless it would overshoot.
            ref Candidate candidate = ref open[first];
            int crossed = candidate.Rate > 0 ? candidate.Segment : candidate.Segment - 1;
            int other = tableau.Columns[candidate.Column].Variable;
            double effect = Math.Abs(candidate.Rate) * (StartOf(other, crossed + 1) - StartOf(other, crossed));
            if (!(effect < direction * (value - edge)))
            {
                entering = first;
                break;
            }

            value -= direction * effect;
            candidate.Segment += Math.Sign(candidate.Rate);
            candidate.Distance = DistanceOf(tableau.Columns[candidate.Column], candidate.Segment, candidate.Rate);
        }

        tableau.Rows[row].Segment = segment;
        Advance(tableau, open, distance);
        if (entering >= 0)
        {
            int breakpoint = direction > 0 ? segment + 1 : segment;
            var leaving = new Tableau.Column(variable, breakpoint, slope + (direction * distance));
            Pivot(tableau, row, open[entering], leaving, target ?? StartOf(variable, breakpoint));
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Candidate> ListCandidates(Tableau tableau, int row, int direction)
    {
        Span<double> entries = tableau[row];
        double size = sizes[tableau.Rows[row].Variable >> 1];
        int count = 0;
        for (int at = 0; at < entries.Length; at++)
        {
            Tableau.Column column = tableau.Columns[at];
            double strength = Math.Abs(entries[at]) * size / sizes[column.Variable >> 1];
            if (strength > LeastPivot)
            {
                double rate = -direction * entries[at];
                candidates[count++] = new(at, column.Segment, rate, strength, DistanceOf(column, column.Segment, rate));
            }
        }

        meter.Add(1 + (entries.Length / 4));
        return candidates.AsSpan(0, count);
    }

    /// <summary>Among equally near columns, the largest entry makes the most accurate pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Nearest(Span<Candidate> open)
    {
        var (first, least) = (-1, double.MaxValue);
        for (int at = 0; at < open.Length; at++)
        {
            double distance = open[at].Distance;
            if (distance <= least && (distance < least || first < 0 || open[at].Strength > open[first].Strength))
            {
                (first, least) = (at, distance);
            }
        }

        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(Tableau tableau, Span<Candidate> open, double distance)
    {
        foreach (ref Candidate candidate in open)
        {
            ref Tableau.Column column = ref tableau.Columns[candidate.Column];
            column.Price += candidate.Rate * distance;
            if (candidate.Segment != column.Segment)
            {
                tableau.Shift(
                    candidate.Column,
                    StartOf(column.Variable, candidate.Segment) - StartOf(column.Variable, column.Segment)
                );
                column.Segment = candidate.Segment;
            }
        }
    }

    private void Pivot(Tableau tableau, int row, Candidate entering, Tableau.Column leaving, double edge)
    {
        var (variable, segment, _) = tableau.Columns[entering.Column];
        double shift = (edge - tableau.Rows[row].Value) / tableau[row][entering.Column];
        tableau.Shift(entering.Column, shift);
        meter.Add((tableau.RowCount / 4) + (tableau.Exchange(row, entering.Column) / (4 * Work.StepsPerUnit)));
        tableau.Rows[row] = new(
            variable,
            entering.Rate > 0 ? segment : segment - 1,
            StartOf(variable, segment) + shift
        );
        tableau.Columns[entering.Column] = leaving;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double DistanceOf(Tableau.Column column, int segment, double rate)
    {
        double distance = (SlopeOf(column.Variable, rate > 0 ? segment : segment - 1) - column.Price) / rate;
        return distance > 0 ? distance : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double StartOf(int variable, int segment) =>
        gaps[variable >> 1] > 0 ? segmentStarts[segment]
        : segment == 1 ? 0
        : double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SlopeOf(int variable, int segment) =>
        gaps[variable >> 1] > 0 ? -gaps[variable >> 1] * segmentProbabilities[segment]
        : segment == 1 ? 0
        : double.NegativeInfinity;

    /// <summary>A column whose price moves at some rate, and how far the row's slope can go before it meets a slope.</summary>
    private record struct Candidate(int Column, int Segment, double Rate, double Strength, double Distance);
}
