using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// Works out a chain's long-run behaviour in one kind of number. Each recurrent class leaks at one type, its anchor.
/// The visits between two leaks then give the shares, and the total excess cost until a leak gives x.
/// </summary>
internal sealed class LongRun<T>
    where T : struct, IComparable<T>
{
    // Rounding errors grow with the time between visits to an anchor.
    private const double MostVisitsPerAnchorVisit = 1e4;
    private const int MostAnchorMoves = 3;

    // In doubles every type leaks a little, so that nothing overflows. That is harmless if anchors are reached far sooner.
    private const double LeastLeak = 1e-100;
    private const double LongestTimeToAnchor = 1e80;

    // The Krylov solver's errors, unlike elimination's, grow with that time.
    private const double LongestTimeForKrylov = 1e9;

    private readonly ChainEquations equations;
    private readonly StateRows chain;
    private readonly StrongParts parts;
    private readonly T[] costs;
    private readonly int[] anchors;
    private ILeakyChain<T> leaky;

    // Within each class.
    private T[] shares;

    public LongRun(ChainEquations equations)
    {
        (this.equations, chain, parts) = (equations, equations.Chain, equations.Parts);
        (costs, anchors) = (chain.CostsAs<T>(), parts.ClosedParts(chain));
        (leaky, shares) = VisitsBetweenLeaks();
        for (int moves = 0; moves < MostAnchorMoves && !Scalar.IsExact<T>() && MoveRareAnchors(); moves++)
        {
            (leaky, shares) = VisitsBetweenLeaks();
        }
    }

    private bool HasFailed => leaky is KrylovSolver { HasFailed: true };

    /// <summary>Null if this kind of number, or the Krylov solver, cannot be trusted with the chain.</summary>
    /// <param name="states">The chain's states.</param>
    /// <param name="start">Where it starts, if that is known.</param>
    /// <param name="withPoint">Whether x is wanted.</param>
    /// <param name="progress">Told of the gap that the Krylov solver's x leaves.</param>
    public ChainAnalysis<T>? Analyse(
        IReadOnlyList<MarkovState> states,
        int? start,
        bool withPoint,
        IProgress<double>? progress
    )
    {
        if (Scalar.IsDouble<T>() && !ReachesAnchorsInTime(fromEveryType: withPoint || anchors.Length > 1))
        {
            return null;
        }

        var (classGains, classScales) = (new T[anchors.Length], new double[anchors.Length]);
        for (int c = 0; c < anchors.Length; c++)
        {
            (classGains[c], classScales[c]) = Normalise(ClassAt(c));
        }

        T[] gains = Gains(Merged(classGains, classScales)),
            reached = Absorption(start ?? 0);
        (leaky as KrylovSolver)?.Report = residual => progress?.Report(2 * residual);
        T[] x = withPoint ? Point(gains) : [];
        double scale = 0;
        for (int c = 0; c < anchors.Length; c++)
        {
            scale += Scalar.ToDouble(reached[c]) * classScales[c];
            foreach (int type in anchors.Length > 1 ? ClassAt(c) : [])
            {
                shares[type] *= reached[c];
            }
        }

        return HasFailed ? null : new ChainAnalysis<T>(states, shares, gains, x, scale, start);
    }

    /// <summary>Makes gains that differ only by rounding equal to the greatest of them, so that they can be compared.</summary>
    private static T[] Merged(T[] classGains, double[] scales)
    {
        int kept = -1;
        foreach (int c in Enumerable.Range(0, classGains.Length).OrderByDescending(c => classGains[c]))
        {
            double rounding = Tolerances.Optimality * Math.Max(scales[c], scales[Math.Max(kept, 0)]);
            kept = kept >= 0 && Scalar.AreClose(classGains[kept], classGains[c], rounding) ? kept : c;
            classGains[c] = classGains[kept];
        }

        return classGains;
    }

    private ReadOnlySpan<int> ClassAt(int index) => parts.Members(parts.PartOf[anchors[index]]);

    private (ILeakyChain<T> Leaky, T[] Visits) VisitsBetweenLeaks()
    {
        T[] leaks = new T[chain.Count],
            visits = new T[chain.Count];
        (leaks as double[]).AsSpan().Fill(LeastLeak);
        foreach (int anchor in anchors)
        {
            leaks[anchor] = visits[anchor] = Scalar.One<T>();
        }

        ILeakyChain<T> solver = equations.Leaking(leaks);
        solver.CountVisits(visits);
        return (solver, visits);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MoveRareAnchors()
    {
        bool hasMoved = false;
        for (int c = 0; c < anchors.Length && !HasFailed; c++)
        {
            T most = Scalar.From<T>(MostVisitsPerAnchorVisit);
            foreach (int type in ClassAt(c))
            {
                if (shares[type] > most)
                {
                    (anchors[c], most, hasMoved) = (type, shares[type], true);
                }
            }
        }

        return hasMoved;
    }

    private bool ReachesAnchorsInTime(bool fromEveryType)
    {
        var times = new double[chain.Count];
        Array.Fill(times, 1);
        leaky.TotalCosts((T[])(object)times);
        double longest = leaky is KrylovSolver ? LongestTimeForKrylov : LongestTimeToAnchor;
        foreach (int type in fromEveryType ? parts.Types : ClassAt(0))
        {
            if (!(Math.Abs(times[type]) <= longest))
            {
                return false;
            }
        }

        return !HasFailed;
    }

    /// <summary>Turns a class's visits into shares, and returns its mean cost and mean absolute cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (T Gain, double Scale) Normalise(ReadOnlySpan<int> members)
    {
        Total<T> visits = default,
            cost = default;
        foreach (int type in members)
        {
            visits.Add(shares[type] = Scalar.Max(default, shares[type]));
            cost.Add(shares[type] * costs[type]);
        }

        T total = visits.Value;
        double scale = 0;
        foreach (int type in members)
        {
            scale += Scalar.ToDouble(shares[type] /= total) * Math.Abs(chain.Costs[type]);
        }

        return (cost.Value / total, scale);
    }

    /// <summary>A part's gains lie between those of its exits, and so equal them exactly if they all agree.</summary>
    private T[] Gains(T[] classGains)
    {
        var gains = new T[chain.Count];
        if (Array.TrueForAll(classGains, gain => gain.CompareTo(classGains[0]) == 0))
        {
            Array.Fill(gains, classGains[0]);
            return gains;
        }

        var ranges = new (T Least, T Greatest)?[parts.Count];
        for (int c = 0; c < anchors.Length; c++)
        {
            (gains[anchors[c]], ranges[parts.PartOf[anchors[c]]]) = (classGains[c], (classGains[c], classGains[c]));
        }

        leaky.TotalCosts(gains);
        for (int part = 0; part < parts.Count; part++)
        {
            foreach (int type in parts.Members(part))
            {
                foreach (int target in chain.TargetsOf(type))
                {
                    if (parts.PartOf[target] != part)
                    {
                        var (least, greatest) = ranges[part] ?? (gains[target], gains[target]);
                        ranges[part] = (Scalar.Min(least, gains[target]), Scalar.Max(greatest, gains[target]));
                    }
                }
            }

            foreach (int type in parts.Members(part))
            {
                gains[type] = Scalar.Max(
                    ranges[part]!.Value.Least,
                    Scalar.Min(gains[type], ranges[part]!.Value.Greatest)
                );
            }
        }

        return gains;
    }

    /// <summary>The probability of ending in each class.</summary>
    private T[] Absorption(int start)
    {
        if (anchors.Length == 1)
        {
            return [Scalar.One<T>()];
        }

        var visits = new T[chain.Count];
        visits[start] = Scalar.One<T>();
        leaky.CountVisits(visits);
        return Array.ConvertAll(anchors, anchor => Scalar.Max(default, visits[anchor]));
    }

    private T[] Point(T[] gains)
    {
        T[] excess = [.. costs];
        for (int type = 0; type < excess.Length; type++)
        {
            excess[type] -= gains[type];
        }

        T[] x = [.. excess];
        leaky.TotalCosts(x);
        if (!Scalar.IsExact<T>())
        {
            // The rounding of a gain piles up at the anchor. Spread it over the class, and solve again.
            for (int c = 0; c < anchors.Length; c++)
            {
                T error = shares[anchors[c]] * x[anchors[c]];
                foreach (int type in ClassAt(c))
                {
                    excess[type] -= error;
                }
            }

            leaky.TotalCosts(x = excess);
        }

        T origin = x[0];
        return Array.ConvertAll(x, value => value - origin);
    }
}
