using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// A chain's long-run behaviour, from its own equations, in one kind of number. Each closed class leaks at one state, its
/// anchor. The visits between two leaks then give the shares and the gains, and the total excess cost until a leak gives the bias.
/// </summary>
internal sealed class LongRun<T>
    where T : struct, IComparable<T>
{
    // Rounding errors grow with the time between visits to an anchor.
    private const double MostVisitsPerAnchorVisit = 1e4;
    private const int MostAnchorMoves = 3;
    private const double LongestTimeToAnchor = 1e80;

    private readonly StateRows chain;
    private readonly LeakyChain pattern;
    private readonly LinearSystem? system;
    private readonly T[] costs;
    private readonly T[] durations;
    private readonly T[] chances;
    private readonly int[] anchors;
    private readonly (T Gain, double Scale)[] classes;
    private EliminationPlan? plan;
    private ILeakyChain<T> leaky;

    // The visits to each state of a closed class, for each unit of time in that class.
    private T[] rates;

    /// <param name="form">A mean with one row for each state, in each of whose closed classes time passes.</param>
    /// <param name="limits">What may interrupt the work.</param>
    /// <param name="system">For doubles, solvers that have seen chains like this.</param>
    public LongRun(StandardForm form, SearchLimits limits, LinearSystem? system = null)
    {
        (chain, pattern) = (form.Rows, new LeakyChain(form.Rows, [], limits));
        this.system = Scalar.IsDouble<T>() ? system ?? new LinearSystem() : null;
        (costs, durations, chances) = new FormNumbers<T>(form).Columns();
        anchors = Array.ConvertAll(Parts.ClosedParts(chain), Wander);
        (leaky, rates) = VisitsBetweenLeaks();
        for (int moves = 0; moves < MostAnchorMoves && !Scalar.IsExact<T>() && MoveRareAnchors(); moves++)
        {
            (leaky, rates) = VisitsBetweenLeaks();
        }

        classes = [.. anchors.Select(anchor => Normalise(ClassOf(anchor)))];
        MergeGains(
            Scalar.IsDouble<T>() ? Tolerances.Optimality
            : form.IsPrecise ? 1e-26
            : Tolerances.Bellman / 4
        );
    }

    /// <summary>The number of closed classes.</summary>
    public int ClassCount => anchors.Length;

    /// <summary>The long-run mean from each state.</summary>
    public T[] Gains => field ??= FindGains();

    public bool IsEven => Array.TrueForAll(classes, one => one.Gain.CompareTo(classes[0].Gain) == 0);

    private StrongParts Parts => pattern.Parts;

    /// <summary>Whether doubles can be trusted with the chain: from every state, or else within its one closed class.</summary>
    public bool IsInRange(bool fromEveryState)
    {
        if (system?.WasDirect != true)
        {
            return true;
        }

        var times = new double[chain.Count];
        Array.Fill(times, 1);
        system.TotalCosts(times);
        foreach (int state in fromEveryState || ClassCount > 1 ? Parts.Types : ClassOf(anchors[0]))
        {
            if (!(times[state] <= LongestTimeToAnchor))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The mean size of the costs that are paid from a start, which is that of the gain unless signs are mixed.</summary>
    public double ScaleFrom(int start) =>
        ClassCount == 1
            ? classes[0].Scale
            : Absorption(start).Select((chance, c) => Scalar.ToDouble(chance) * classes[c].Scale).Sum();

    /// <summary>The long-run share of each state, from a start.</summary>
    /// <param name="start">The start.</param>
    /// <param name="lengths">How much a step in each state counts; null for all alike.</param>
    public T[] SharesFrom(int start, double[]? lengths = null)
    {
        var (shares, reached) = (new T[chain.Count], Absorption(start));
        for (int c = 0; c < anchors.Length; c++)
        {
            Total<T> sum = default;
            foreach (int state in ClassOf(anchors[c]))
            {
                sum.Add(shares[state] = lengths is null ? rates[state] : rates[state] * Scalar.From<T>(lengths[state]));
            }

            T total = sum.Value;
            foreach (int state in ClassOf(anchors[c]))
            {
                shares[state] = shares[state] / total * reached[c];
            }
        }

        return shares;
    }

    /// <summary>From a start: each state's visits for each unit of time in the long run, and all its visits if it is transient.</summary>
    public (T[] Lasting, T[] Passing) FrequenciesFrom(int start)
    {
        var (lasting, passing) = (new T[chain.Count], VisitsFrom(start));
        foreach (int anchor in anchors)
        {
            T reached = passing[anchor];
            foreach (int state in ClassOf(anchor))
            {
                (lasting[state], passing[state]) = (rates[state] * reached, default);
            }
        }

        return (lasting, passing);
    }

    /// <summary>The expected total of cost less gain from each state, which has the mean 0 in every closed class.</summary>
    public T[] Bias()
    {
        T[] excess = new T[chain.Count],
            gains = Gains;
        for (int state = 0; state < excess.Length; state++)
        {
            excess[state] = costs[state] - (gains[state] * durations[state]);
        }

        T[] bias = [.. excess];
        leaky.TotalCosts(bias);
        if (!Scalar.IsExact<T>())
        {
            // The rounding of a gain piles up at the anchor. Spread it over the class, and solve again.
            foreach (int anchor in anchors)
            {
                T error = rates[anchor] * bias[anchor];
                foreach (int state in ClassOf(anchor))
                {
                    excess[state] -= error * durations[state];
                }
            }

            leaky.TotalCosts(bias = excess);
        }

        return ClassCount == 1 ? bias : Centred(bias);
    }

    private ReadOnlySpan<int> ClassOf(int anchor) => Parts.Members(Parts.PartOf[anchor]);

    /// <summary>Where a long walk from a state ends, which is likely to be a common state. Iterative solvers need such an anchor.</summary>
    private int Wander(int state)
    {
        int steps = ClassOf(state).Length > StandardForm.MostSmallStates ? ClassOf(state).Length : 0;
        for (Random? random = steps > 0 ? new(steps) : null; steps > 0; steps--)
        {
            var (entry, rest) = (chain.Starts[state], random!.NextDouble());
            while (entry + 1 < chain.Starts[state + 1] && (rest -= chain.Probabilities[entry]) > 0)
            {
                entry++;
            }

            state = chain.Targets[entry];
        }

        return state;
    }

    private (ILeakyChain<T> Leaky, T[] Visits) VisitsBetweenLeaks()
    {
        T[] leaks = new T[chain.Count],
            visits = new T[chain.Count];
        (leaks as double[]).AsSpan().Fill(LeakyChain.LeastLeak);
        foreach (int anchor in anchors)
        {
            leaks[anchor] = visits[anchor] = Scalar.One<T>();
        }

        system?.Chain = new LeakyChain(chain, (double[])(object)leaks, pattern.Limits, Parts);
        ILeakyChain<T> solver =
            system as ILeakyChain<T>
            ?? MultifrontalSolver.Factor(pattern, plan ??= MultifrontalSolver.Plan(pattern), chances, leaks);
        solver.CountVisits(visits);
        return (solver, visits);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MoveRareAnchors()
    {
        bool hasMoved = false;
        for (int c = 0; c < anchors.Length; c++)
        {
            T most = Scalar.From<T>(MostVisitsPerAnchorVisit);
            foreach (int state in ClassOf(anchors[c]))
            {
                if (rates[state] > most)
                {
                    (anchors[c], most, hasMoved) = (state, rates[state], true);
                }
            }
        }

        return hasMoved;
    }

    /// <summary>Turns a class's visits into rates, and returns its mean cost and its mean absolute cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (T Gain, double Scale) Normalise(ReadOnlySpan<int> members)
    {
        Total<T> time = default,
            cost = default;
        foreach (int state in members)
        {
            time.Add((rates[state] = Scalar.Max(default, rates[state])) * durations[state]);
            cost.Add(rates[state] * costs[state]);
        }

        T total = time.Value;
        double scale = 0;
        foreach (int state in members)
        {
            scale += Scalar.ToDouble(rates[state] /= total) * Math.Abs(chain.Costs[state]);
        }

        return (cost.Value / total, scale);
    }

    /// <summary>Makes gains that differ only by rounding equal to the greatest of them, so that they can be compared.</summary>
    private void MergeGains(double share)
    {
        int kept = -1;
        foreach (
            int c in ClassCount > 1
                ? Enumerable.Range(0, ClassCount).OrderByDescending(c => classes[c].Gain).ToArray()
                : []
        )
        {
            double rounding = share * Math.Max(classes[c].Scale, classes[Math.Max(kept, 0)].Scale);
            kept = kept >= 0 && Scalar.AreClose(classes[kept].Gain, classes[c].Gain, rounding) ? kept : c;
            classes[c].Gain = classes[kept].Gain;
        }
    }

    /// <summary>A part's gains lie between those of its exits, and so equal them exactly if they all agree.</summary>
    private T[] FindGains()
    {
        var gains = new T[chain.Count];
        if (IsEven)
        {
            Array.Fill(gains, classes[0].Gain);
            return gains;
        }

        var ranges = new (T Least, T Greatest)?[Parts.Count];
        for (int c = 0; c < anchors.Length; c++)
        {
            (gains[anchors[c]], ranges[Parts.PartOf[anchors[c]]]) = (
                classes[c].Gain,
                (classes[c].Gain, classes[c].Gain)
            );
        }

        leaky.TotalCosts(gains);
        for (int part = 0; part < Parts.Count; part++)
        {
            foreach (int state in Parts.Members(part))
            {
                foreach (int target in chain.TargetsOf(state))
                {
                    if (Parts.PartOf[target] != part)
                    {
                        var (least, greatest) = ranges[part] ?? (gains[target], gains[target]);
                        ranges[part] = (Scalar.Min(least, gains[target]), Scalar.Max(greatest, gains[target]));
                    }
                }
            }

            foreach (int state in Parts.Members(part))
            {
                gains[state] = Scalar.Max(
                    ranges[part]!.Value.Least,
                    Scalar.Min(gains[state], ranges[part]!.Value.Greatest)
                );
            }
        }

        return gains;
    }

    /// <summary>The chance of ending in each class.</summary>
    private T[] Absorption(int start) =>
        ClassCount == 1 ? [Scalar.One<T>()]
        : VisitsFrom(start) is var visits ? Array.ConvertAll(anchors, anchor => Scalar.Max(default, visits[anchor]))
        : [];

    private T[] VisitsFrom(int start)
    {
        var visits = new T[chain.Count];
        visits[start] = Scalar.One<T>();
        leaky.CountVisits(visits);
        return visits;
    }

    /// <summary>With one class a common shift changes nothing, but several must be set against each other.</summary>
    private T[] Centred(T[] bias)
    {
        var means = new T[chain.Count];
        foreach (int anchor in anchors)
        {
            foreach (int state in ClassOf(anchor))
            {
                means[anchor] += rates[state] * durations[state] * bias[state];
            }
        }

        leaky.TotalCosts(means);
        return [.. bias.Zip(means, (value, mean) => value - mean)];
    }
}
