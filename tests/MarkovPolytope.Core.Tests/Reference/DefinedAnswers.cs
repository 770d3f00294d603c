using System.Numerics;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Reference;

/// <summary>What a policy comes to under each question, in fractions and straight from the definition.</summary>
internal static class DefinedAnswers
{
    // A long-run quantity is the limit of a discounted one. This is far nearer the limit than any double can tell.
    private static readonly Fraction Tiny = new(1, BigInteger.Pow(2, 400));

    public static PlainState[][] Plain(ListedProblem problem) =>
        [
            .. problem.Tables.Select(table =>
                table
                    .Select(state =>
                    {
                        var row = new Fraction[state.TypeCount];
                        foreach (var (target, probability) in state.Targets.Zip(state.Exact.Probabilities))
                        {
                            row[target] = probability;
                        }

                        return new PlainState(state.Exact.Cost, row);
                    })
                    .ToArray()
            ),
        ];

    public static IEnumerable<int[]> Policies(PlainState[][] states) =>
        states.Aggregate(
            (IEnumerable<int[]>)
                [
                    [],
                ],
            (all, choices) => all.SelectMany(policy => choices.Select((_, i) => (int[])[.. policy, i]))
        );

    public static PlainState[] Chain(PlainState[][] states, IEnumerable<int> policy) =>
        [.. policy.Select((i, k) => states[k][i])];

    public static Fraction Dot(IEnumerable<Fraction> a, IEnumerable<Fraction> b) =>
        a.Zip(b).Aggregate(Fraction.Zero, (sum, pair) => pair.First == 0 ? sum : sum + (pair.First * pair.Second));

    /// <summary>The expected visits to each state from each, with step t weighted by γ^t, until a state that does not go on.</summary>
    public static Fraction[][] Visits(PlainState[] chain, Fraction discount, Func<int, bool>? goesOn = null)
    {
        int m = chain.Length;
        Fraction[][] rows =
        [
            .. chain.Select(
                (state, k) =>
                    (Fraction[])
                        [
                            .. state.Transitions.Select(
                                (q, j) => (j == k ? 1 : 0) - (goesOn?.Invoke(k) == false ? 0 : discount * q)
                            ),
                            .. chain.Select((_, j) => (Fraction)(j == k ? 1 : 0)),
                        ]
            ),
        ];
        for (int pivot = 0; pivot < m; pivot++)
        {
            rows[pivot] = [.. rows[pivot].Select(cell => cell / rows[pivot][pivot])];
            for (int row = 0; row < m; row++)
            {
                Fraction factor = row == pivot ? 0 : rows[row][pivot];
                rows[row] = factor == 0 ? rows[row] : [.. rows[row].Zip(rows[pivot], (a, b) => a - (factor * b))];
            }
        }

        return [.. rows.Select(row => row[m..])];
    }

    public static Fraction[] Discounted(PlainState[] chain, Fraction discount, Func<int, bool>? goesOn = null) =>
        [
            .. Visits(chain, discount, goesOn)
                .Select(visits => Dot(visits, chain.Select((state, k) => goesOn?.Invoke(k) == false ? 0 : state.Cost))),
        ];

    public static Fraction[][] Shares(PlainState[] chain) =>
        [.. Visits(chain, 1 - Tiny).Select(row => Array.ConvertAll(row, visits => visits * Tiny))];

    public static Fraction[] Gains(PlainState[] chain) =>
        [.. Discounted(chain, 1 - Tiny).Select(total => total * Tiny)];

    /// <summary>(1 − γ) times the discounted total is gain + (1 − γ)·bias + …, so two discounts give the bias.</summary>
    public static Fraction[] Bias(PlainState[] chain) =>
        [.. Discounted(chain, 1 - Tiny - Tiny).Zip(Discounted(chain, 1 - Tiny), (far, near) => (2 * far) - near)];

    /// <summary>The chance of reaching a goal before an avoided state.</summary>
    public static Fraction[] Chances(PlainState[] chain, bool[] isGoal, bool[] isAvoided)
    {
        bool[] can = [.. isGoal];
        for (int round = 0; round < chain.Length; round++)
        {
            can =
            [
                .. can.Select(
                    (known, k) =>
                        known || (!isAvoided[k] && chain[k].Transitions.Where((q, j) => q > 0 && can[j]).Any())
                ),
            ];
        }

        return
        [
            .. Visits(chain, 1, k => can[k] && !isGoal[k])
                .Select(visits => Dot(visits, isGoal.Select(goal => (Fraction)(goal ? 1 : 0)))),
        ];
    }

    /// <summary>The total until a goal; null where that is not reached surely.</summary>
    public static Fraction?[] Totals(PlainState[] chain, bool[] isGoal)
    {
        Fraction[] chances = Chances(chain, isGoal, new bool[chain.Length]);
        return
        [
            .. Discounted(chain, 1, k => chances[k] == 1 && !isGoal[k])
                .Select((total, k) => chances[k] == 1 ? total : (Fraction?)null),
        ];
    }

    /// <summary>The number is the exact one, to within 1e-11 of its size and of some terms.</summary>
    public static void Near(Fraction expected, double actual, double terms, string context) =>
        Assert.True(
            Math.Abs(expected.ToDouble() - actual)
                <= (1e-11 * (Math.Abs(expected.ToDouble()) + terms)) + (terms > 0 ? 0 : 1e-320),
            $"{actual:R} is not {expected.ToDouble():R}: {context}"
        );
}
