using System.Numerics;

namespace MarkovPolytope.Chains;

/// <summary>
/// Removes a chain's types one by one until only an anchor in each recurrent class is left (Grassmann, Taksar and Heyman).
/// It is Gaussian elimination without subtraction, so every probability keeps its relative accuracy, however slowly the chain mixes.
/// </summary>
internal sealed class StateReduction<T>
    where T : struct, IComparable<T>
{
    // Anchors come first, and the last position is removed first.
    private readonly int[] typeAt;
    private readonly int anchorCount;

    // Left of the diagonal: where a type goes when it leaves for good. Above it: the flow into it from the types left.
    private readonly T[][] rows;
    private readonly T[] leaving;

    public StateReduction(IReadOnlyList<MarkovState> states, int[] anchors, CancellationToken cancellation)
    {
        anchorCount = anchors.Length;
        typeAt = [.. anchors, .. Enumerable.Range(0, states.Count).Except(anchors)];
        int[] positionOf = ByType([.. Enumerable.Range(0, states.Count)]);
        rows = Array.ConvertAll(typeAt, type =>
        {
            var row = new T[states.Count];
            T[] probabilities = states[type].ProbabilitiesAs<T>();
            for (int i = 0; i < probabilities.Length; i++)
            {
                row[positionOf[states[type].Targets[i]]] = probabilities[i];
            }

            return row;
        });
        leaving = new T[states.Count];
        for (int last = states.Count - 1; last >= anchorCount; last--)
        {
            Remove(last, cancellation);
        }
    }

    /// <summary>The visits to each type for one visit to the anchor of its class; 0 for a transient type.</summary>
    public T[] Visits()
    {
        var visits = new T[typeAt.Length];
        for (int at = 0; at < visits.Length; at++)
        {
            visits[at] =
                at < anchorCount ? Scalar.One<T>()
                : Scalar.IsZero(visits[at]) ? default
                : visits[at] / leaving[at];
            int later = Math.Max(at + 1, anchorCount);
            AddScaled(visits.AsSpan(later), visits[at], rows[at].AsSpan(later));
        }

        return ByType(visits);
    }

    /// <summary>Solves v_k = r_k + Σ q_j·v_j for every type but the anchors, whose values are given.</summary>
    public T[] Values(T[] rewards, T[] anchorValues)
    {
        T[] values = Array.ConvertAll(typeAt, type => rewards[type]);
        for (int at = values.Length - 1; at >= anchorCount; at--)
        {
            T total = values[at] + Dot(rows[at].AsSpan(at + 1), values.AsSpan(at + 1));
            values[at] = Scalar.IsZero(total) ? total : total / leaving[at];
        }

        anchorValues.CopyTo(values, 0);
        for (int at = anchorCount; at < values.Length; at++)
        {
            values[at] += Dot(rows[at].AsSpan(0, at), values);
        }

        return ByType(values);
    }

    /// <summary>The probability of ending in each anchor's class, from type 0.</summary>
    public T[] Absorption()
    {
        var mass = new T[typeAt.Length];
        mass[Array.IndexOf(typeAt, 0)] = Scalar.One<T>();
        for (int at = mass.Length - 1; at >= anchorCount; at--)
        {
            AddScaled(mass.AsSpan(0, at), mass[at], rows[at]);
        }

        return mass[..anchorCount];
    }

    private static T Dot(ReadOnlySpan<T> left, ReadOnlySpan<T> right)
    {
        T sum = default;
        for (int i = 0; i < left.Length; i++)
        {
            sum = Scalar.IsZero(left[i]) ? sum : sum + (left[i] * right[i]);
        }

        return sum;
    }

    private static void AddScaled(Span<T> target, T scale, ReadOnlySpan<T> source)
    {
        if (Scalar.IsZero(scale))
        {
            return;
        }

        int i = 0;
        for (; !Scalar.IsExact<T>() && i <= target.Length - Vector<T>.Count; i += Vector<T>.Count)
        {
            (new Vector<T>(target[i..]) + (new Vector<T>(source[i..]) * scale)).CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
        {
            target[i] = Scalar.IsZero(source[i]) ? target[i] : target[i] + (scale * source[i]);
        }
    }

    private void Remove(int last, CancellationToken cancellation)
    {
        Span<T> exits = rows[last].AsSpan(0, last);
        foreach (T exit in exits)
        {
            leaving[last] = Scalar.IsZero(exit) ? leaving[last] : leaving[last] + exit;
        }

        foreach (ref T exit in exits)
        {
            exit = Scalar.IsZero(exit) ? exit : exit / leaving[last];
        }

        for (int at = 0; at < last; at++)
        {
            cancellation.ThrowIfCancellationRequested();
            AddScaled(rows[at].AsSpan(0, last), rows[at][last], exits);
        }
    }

    private TValue[] ByType<TValue>(TValue[] byPosition)
    {
        var byType = new TValue[byPosition.Length];
        for (int at = 0; at < byPosition.Length; at++)
        {
            byType[typeAt[at]] = byPosition[at];
        }

        return byType;
    }
}
