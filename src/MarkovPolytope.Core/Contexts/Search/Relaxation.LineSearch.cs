using System.Runtime.CompilerServices;

namespace MarkovPolytope.Contexts.Search;

internal sealed partial class Relaxation
{
    /// <summary>Moves the premiums along a line for as long as the bound rises. Symbols change homes on the way.</summary>
    /// <returns>False if it rises for ever.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Climb(ReadOnlySpan<double> direction, double slope, double cutoff, PriorityQueue<int, double> queue)
    {
        Span<double> rents = stackalloc double[task.SlotCount],
            drifts = stackalloc double[task.SlotCount];
        var (limit, emptied, speed) = (double.PositiveInfinity, -1, 0.0);
        foreach (double rate in direction)
        {
            speed += Math.Abs(rate);
        }

        for (int row = 0; row < direction.Length; row++)
        {
            var (level, premium) = (fullLevels[row], premiums[row]);
            for (int slot = 0; slot < (level + 1) * task.Slots.ModeCount; slot++)
            {
                rents[slot] += premium * sizes[slot][level];
                drifts[slot] += direction[row] * sizes[slot][level];
            }

            if (direction[row] < -LeastPivot * speed && premium < limit * -direction[row])
            {
                (limit, emptied) = (premium / -direction[row], row);
            }
        }

        Span<int> next = stackalloc int[task.Count];
        queue.Clear();
        for (int symbol = 0; symbol < homes.Length; symbol++)
        {
            if (NextMove(symbol, rents, drifts, speed, out next[symbol]) is var time && time < limit)
            {
                queue.Enqueue(symbol, time);
            }
        }

        var (now, flat) = (0.0, slope * LeastShare);
        while (queue.TryDequeue(out int symbol, out double time))
        {
            now = Math.Max(now, time);
            slope -= drifts[homes[symbol]] - drifts[next[symbol]];
            if (slope <= flat || IsTied(symbol))
            {
                ties.Add(new(symbol, next[symbol]));
                Advance(direction, now);
                return true;
            }

            homes[symbol] = next[symbol];
            if ((time = NextMove(symbol, rents, drifts, speed, out next[symbol])) < limit)
            {
                queue.Enqueue(symbol, time);
            }
        }

        if (emptied < 0)
        {
            Advance(direction, now + ((cutoff + 1) / Math.Max(slope, LeastShortage)));
            return false;
        }

        Advance(direction, limit);
        fullLevels.RemoveAt(emptied);
        premiums.RemoveAt(emptied);
        return true;
    }

    /// <summary>How far along the line a symbol first finds another slot as cheap. That is never over a level away.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double NextMove(
        int symbol,
        ReadOnlySpan<double> rents,
        ReadOnlySpan<double> drifts,
        double speed,
        out int next
    )
    {
        ReadOnlySpan<double> charges = task.ChargesOf(symbol);
        var (home, modes, probability) = (homes[symbol], charges.Length, task.Probabilities[symbol]);
        var (homeLevel, homePlace) = Math.DivRem(home, modes);
        var (paid, leastFall) = (charges[homePlace] + rents[home], LeastPivot * speed * Slots.NodeSize(homeLevel));
        var (first, last, soonest) = (Ranges.First[symbol], Ranges.Last[symbol], double.PositiveInfinity);
        next = -1;
        for (int level = homeLevel - 1, slot = level * modes; level <= homeLevel + 1; level++)
        {
            for (int place = 0; place < modes; place++, slot++)
            {
                if (slot >= first && slot <= last && drifts[home] - drifts[slot] is var fall && fall > leastFall)
                {
                    double extra = (probability * (level - homeLevel)) + charges[place] + rents[slot] - paid;
                    if (extra < soonest * fall)
                    {
                        (soonest, next) = (extra / fall, slot);
                    }
                }
            }
        }

        return soonest;
    }

    private bool IsTied(int symbol)
    {
        foreach (Tie tie in ties)
        {
            if (tie.Symbol == symbol)
            {
                return true;
            }
        }

        return false;
    }

    private void Advance(ReadOnlySpan<double> direction, double distance)
    {
        for (int row = 0; row < direction.Length; row++)
        {
            premiums[row] = Math.Max(0, premiums[row] + (distance * direction[row]));
        }
    }
}
