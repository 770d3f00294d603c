using System.Numerics;
using System.Runtime.CompilerServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Codes.Grammar;

/// <summary>The best trees for few symbols: the least cost of every set of symbols in every region, in 3ⁿ steps a region.</summary>
/// <remarks>
/// The table is in floating point. A plan is read from it by following the choices that come within rounding of the best,
/// and comparing those in the query's own arithmetic, so exact queries get exact answers.
/// </remarks>
internal sealed class SubsetSearch(TreeGrammar grammar, AifvSource source)
{
    private const int MaxTableLength = 1 << 24;
    private const double Rounding = 1e-13;

    // Column 0 is the empty region, so that a missing region needs no test.
    private readonly int width = grammar.Regions.Length + 1;
    private readonly int all = (1 << source.Count) - 1;
    private readonly int[] childColumns = Array.ConvertAll(grammar.Regions, rules => rules.Child + 1);
    private readonly int[] otherColumns = Array.ConvertAll(grammar.Regions, rules => rules.Others + 1);
    private readonly double[] letterCosts = Array.ConvertAll(grammar.Regions, rules => rules.Letter.Cost);
    private readonly (int Type, int RestColumn)[][] seats = Array.ConvertAll(grammar.Regions, rules =>
        Array.ConvertAll(rules.Seats, seat => (seat.Type, seat.Rest + 1))
    );

    private double[] least = [];
    private double[] weights = [];

    /// <summary>The steps that one table takes; infinite if it would not fit in memory.</summary>
    public static double Steps(TreeGrammar grammar, int symbolCount) =>
        Math.Pow(2, symbolCount) * (grammar.Regions.Length + 1) > MaxTableLength
            ? double.PositiveInfinity
            : (Math.Pow(3, symbolCount) * grammar.Regions.Length)
                + (Math.Pow(2, symbolCount - 1) * symbolCount * grammar.SeatCount);

    /// <param name="x">For each symbol, the charge for leading to each type.</param>
    /// <param name="allowed">For each symbol, the types that it may lead to.</param>
    /// <param name="meter">Limits the work.</param>
    /// <returns>The best plan of each type, or null if the meter ran out.</returns>
    public Plan[]? Find<T>(T[][] x, bool[][] allowed, WorkMeter meter)
        where T : struct, IComparable<T>
    {
        var rounded = new double[x.Length][];
        for (int rank = 0; rank < x.Length; rank++)
        {
            rounded[rank] = new double[grammar.TypeCount];
            for (int type = 0; type < grammar.TypeCount; type++)
            {
                rounded[rank][type] = allowed[rank][type] ? Scalar.ToDouble(x[rank][type]) : double.PositiveInfinity;
            }
        }

        if (!FillTable(rounded, meter))
        {
            return null;
        }

        var reader = new Reader<T>(this, grammar, source, x, rounded, meter);
        Plan?[] plans = [.. Enumerable.Range(0, grammar.TypeCount).Select(type => reader.Best(all, type, 0)?.Plan)];
        return reader.WasCutShort ? null : Array.ConvertAll(plans, plan => plan!);
    }

    private bool FillTable(double[][] x, WorkMeter meter)
    {
        if (least.Length == 0)
        {
            (least, weights) = (new double[(all + 1) * width], new double[all + 1]);
            for (int set = 1; set <= all; set++)
            {
                weights[set] = weights[set & (set - 1)] + source.Probabilities[BitOperations.TrailingZeroCount(set)];
            }
        }

        for (int set = 1; set <= all; set++)
        {
            Span<double> row = least.AsSpan(set * width, width);
            row.Fill(double.PositiveInfinity);
            TrySeats(set, row[1..], x);
            TrySplits(set, row[1..]);
            int passes = TryMovingAll(set, row);
            int size = BitOperations.PopCount((uint)set);
            meter.Add(1 + (((((1L << size) + passes) * width) + ((long)size * grammar.SeatCount)) / Work.StepsPerUnit));
            if (meter.IsSpent)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TrySeats(int set, Span<double> row, double[][] xOfRank)
    {
        for (int left = set; left != 0; left &= left - 1)
        {
            int symbol = left & -left;
            var (probability, x) = (weights[symbol], xOfRank[BitOperations.TrailingZeroCount(symbol)]);
            ReadOnlySpan<double> rest = least.AsSpan((set ^ symbol) * width, width);
            for (int region = 0; region < row.Length; region++)
            {
                double best = row[region];
                foreach (var (type, restColumn) in seats[region])
                {
                    double cost = (probability * x[type]) + rest[restColumn];
                    if (cost < best)
                    {
                        best = cost;
                    }
                }

                row[region] = best;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TrySplits(int set, Span<double> row)
    {
        var (table, children, others, costs) = (least, childColumns, otherColumns, letterCosts);
        for (int under = (set - 1) & set; under != 0; under = (under - 1) & set)
        {
            var (weight, childRow, otherRow) = (weights[under], under * width, (set ^ under) * width);
            for (int region = 0; region < row.Length; region++)
            {
                double cost =
                    (weight * costs[region]) + table[childRow + children[region]] + table[otherRow + others[region]];
                if (cost < row[region])
                {
                    row[region] = cost;
                }
            }
        }
    }

    /// <summary>A split may send the whole set one way. Those choices refer to this same row, so they are repeated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TryMovingAll(int set, Span<double> row)
    {
        int passes = 0;
        for (bool changed = true; changed; passes++)
        {
            changed = false;
            for (int region = width - 2; region >= 0; region--)
            {
                double cost = Math.Min(
                    (weights[set] * letterCosts[region]) + row[childColumns[region]],
                    row[otherColumns[region]]
                );
                if (cost < row[region + 1])
                {
                    (row[region + 1], changed) = (cost, true);
                }
            }
        }

        return passes;
    }

    private double Least(int set, int region) => least[(set * width) + region + 1];

    /// <summary>Reads plans from the table. Costs are in the source's whole weights, if they are exact.</summary>
    private sealed class Reader<T>(
        SubsetSearch table,
        TreeGrammar grammar,
        AifvSource source,
        T[][] x,
        double[][] rounded,
        WorkMeter meter
    )
        where T : struct, IComparable<T>
    {
        private readonly Dictionary<(int, int, int), (T Cost, Plan? Plan)?> known = [];
        private readonly double scale = rounded.SelectMany(row => row).Where(double.IsFinite).Max(Math.Abs);

        public bool WasCutShort { get; private set; }

        /// <param name="set">The symbols.</param>
        /// <param name="region">Their region.</param>
        /// <param name="moves">How often the whole set has just been moved. No best plan meets a region twice so.</param>
        public (T Cost, Plan? Plan)? Best(int set, int region, int moves)
        {
            if (set == 0)
            {
                return (default, null);
            }

            WasCutShort |= Scalar.IsExact<T>() && meter.IsSpent;
            if (moves > grammar.Regions.Length || WasCutShort)
            {
                return null;
            }

            if (!known.TryGetValue((set, region, moves), out var best))
            {
                known[(set, region, moves)] = best = Choose(set, region, moves);
            }

            return best;
        }

        private (T Cost, Plan? Plan)? Choose(int set, int region, int moves)
        {
            RegionRules rules = grammar.Regions[region];
            double least = table.Least(set, region);
            double limit =
                least + (Scalar.IsExact<T>() ? Rounding * (Math.Abs(least) + (table.weights[set] * scale)) : 0);
            (T Cost, Plan? Plan)? best = null;
            for (int left = set; left != 0; left &= left - 1)
            {
                var (symbol, rank) = (left & -left, BitOperations.TrailingZeroCount(left));
                foreach (Seat seat in rules.Seats)
                {
                    double cost =
                        (table.weights[symbol] * rounded[rank][seat.Type]) + table.Least(set ^ symbol, seat.Rest);
                    if (IsWorthTrying(cost) && Best(set ^ symbol, seat.Rest, 0) is { } rest)
                    {
                        Offer(
                            (WeightOf(symbol) * x[rank][seat.Type]) + rest.Cost,
                            new Plan(region)
                            {
                                Seat = seat,
                                Rank = rank,
                                Rest = rest.Plan,
                            }
                        );
                    }
                }
            }

            for (
                int under = set, count = 1 << BitOperations.PopCount((uint)set);
                count-- > 0;
                under = (under - 1) & set
            )
            {
                int others = set ^ under;
                double cost =
                    (table.weights[under] * rules.Letter.Cost)
                    + table.Least(under, rules.Child)
                    + table.Least(others, rules.Others);
                if (
                    IsWorthTrying(cost)
                    && Best(under, rules.Child, others == 0 ? moves + 1 : 0) is { } child
                    && Best(others, rules.Others, under == 0 ? moves + 1 : 0) is { } rest
                )
                {
                    Offer(
                        (WeightOf(under) * rules.Letter.CostAs<T>()) + child.Cost + rest.Cost,
                        new Plan(region) { Child = child.Plan, Rest = rest.Plan }
                    );
                }
            }

            return best;

            bool IsWorthTrying(double cost) => cost <= limit && (best is null || Scalar.IsExact<T>());

            void Offer(T cost, Plan plan)
            {
                meter.Add(Scalar.IsExact<T>() ? Work.UnitsPerFraction : 1);
                best = best is { } old && !(cost < old.Cost) ? old : (cost, plan);
            }
        }

        private T WeightOf(int set)
        {
            if (!Scalar.IsExact<T>())
            {
                return (T)(object)table.weights[set];
            }

            BigInteger sum = 0;
            for (; set != 0; set &= set - 1)
            {
                sum += source.WholeWeights[BitOperations.TrailingZeroCount(set)];
            }

            return (T)(object)(Fraction)sum;
        }
    }
}
