using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MarkovPolytope.Chains;
using MarkovPolytope.Parsing;

namespace MarkovPolytope.Reference;

/// <summary>
/// The dynamic program for parsing trees with no pruning, vectorised, as a problem for the same solvers.
/// W(i, d) is the best length − q·x for d words under a node whose children start at symbol i.
/// </summary>
internal sealed class PlainParsingProgram(ParsingProblem problem)
    : MarkovProblem(problem.TypeNames),
        IStateOracle<double>
{
    private readonly double[] p = problem.Source.Probabilities;
    private readonly int words = problem.WordCount;

    internal override double[] StartingPoint => problem.StartingPoint;

    internal override bool SupportsExact => false;

    public OracleAnswer<double>[] FindLowest(OracleQuery<double> query)
    {
        int last = p.Length - 1;
        double[] shares = [.. p.Select((probability, i) => probability / p[i..].Reverse<double>().Sum())];

        // 1 + W(0, l) is kept backwards, so that both terms of a cell are read forwards.
        var subtree = new double[words + 1];
        Table inner = new(shares, subtree, isComplete: false),
            roots = problem.Form == ParsingForm.Aivf ? inner : new(shares, subtree, isComplete: true);
        for (int d = 1; d <= words; d++)
        {
            for (int i = 0; i < last; i++)
            {
                inner.Values[i][d] =
                    d == 1 ? (query.Allows(i) ? -query.X[i] : double.NegativeInfinity) : inner.Best(i, d);
            }

            inner.Values[last][d] = roots.Values[last][d] = subtree[words - d] = 1 + inner.Values[0][d];
        }

        for (int i = last - 1; i >= 0 && roots != inner; i--)
        {
            for (int d = 1; d <= words; d++)
            {
                roots.Values[i][d] = roots.Best(i, d);
            }
        }

        return [.. Enumerable.Range(0, TypeCount).Select(type => Answer(query, type, roots, inner))];
    }

    internal override IStateOracle<double> CreateOracle(SearchLimits limits) => this;

    private OracleAnswer<double> Answer(OracleQuery<double> query, int type, Table roots, Table inner)
    {
        if (double.IsNegativeInfinity(roots.Values[type][words]))
        {
            return default;
        }

        var (reach, next) = (new double[words + 1], new double[TypeCount]);
        roots.Spread(type, words, 1, reach, next);
        for (int d = words - 1; d > 0; d--)
        {
            inner.Spread(0, d, reach[d], reach, next);
        }

        return query.Answer(type, -reach.Sum(), next, null);
    }

    private sealed class Table(double[] shares, double[] subtree, bool isComplete)
    {
        private readonly int[]?[] choices = new int[shares.Length][];

        public double[][] Values { get; } = Array.ConvertAll(shares, _ => new double[subtree.Length]);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Best(int i, int d)
        {
            // α·a + (1 − α)·b is largest where r·a + b is, which takes one fused step.
            double ratio = shares[i] / (1 - shares[i]),
                best = double.NegativeInfinity;
            ref double own = ref subtree[subtree.Length - d],
                rest = ref MemoryMarshal.GetReference(Values[i + 1].AsSpan(1));
            Vector<double> scale = new(ratio),
                even = new(best),
                odd = even;
            nuint at = 0,
                lanes = (nuint)Vector<double>.Count;
            for (; at + (2 * lanes) < (nuint)d; at += 2 * lanes)
            {
                even = Vector.MaxNative(
                    even,
                    Vector.FusedMultiplyAdd(scale, Vector.LoadUnsafe(ref own, at), Vector.LoadUnsafe(ref rest, at))
                );
                odd = Vector.MaxNative(
                    odd,
                    Vector.FusedMultiplyAdd(
                        scale,
                        Vector.LoadUnsafe(ref own, at + lanes),
                        Vector.LoadUnsafe(ref rest, at + lanes)
                    )
                );
            }

            even = Vector.MaxNative(even, odd);
            for (int lane = 0; lane < Vector<double>.Count; lane++)
            {
                best = double.MaxNative(best, even[lane]);
            }

            for (; at + 1 < (nuint)d; at++)
            {
                best = double.MaxNative(
                    best,
                    Math.FusedMultiplyAdd(ratio, Unsafe.Add(ref own, at), Unsafe.Add(ref rest, at))
                );
            }

            return (1 - shares[i]) * best;
        }

        /// <summary>Passes a node's probability on to its children, by their words, and to the tree that it leads to.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Spread(int i, int d, double probability, double[] reach, double[] next)
        {
            for (; probability > 0 && i < shares.Length; probability *= 1 - shares[i++])
            {
                if (d == 1 && i < shares.Length - 1 && !isComplete)
                {
                    next[i] += probability;
                    return;
                }

                int own = i == shares.Length - 1 ? d : Choice(i, d);
                reach[own] += probability * shares[i];
                d -= own;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int Choice(int i, int d)
        {
            ref int own = ref (choices[i] ??= new int[subtree.Length])[d];
            double ratio = shares[i] / (1 - shares[i]);
            for (int l = 1; own == 0; l++)
            {
                double value = Math.FusedMultiplyAdd(ratio, subtree[subtree.Length - 1 - l], Values[i + 1][d - l]);
                own = (1 - shares[i]) * value == Values[i][d] ? l : 0;
            }

            return own;
        }
    }
}
