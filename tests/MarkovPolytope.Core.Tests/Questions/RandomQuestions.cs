using System.Numerics;
using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Questions;

/// <summary>A small random problem with two further columns, many free actions, and some chances near 1e-300.</summary>
internal sealed class RandomQuestions
{
    public RandomQuestions(
        int seed,
        int leastCost = 0,
        int leastUnits = 1,
        bool hasTinyChances = false,
        bool usesRates = false
    )
    {
        Random = new Random(seed);
        int count = Random.Next(2, 6);
        States =
        [
            .. RandomInputs
                .States(Random, count, dense: false)
                .Select(choices =>
                    choices
                        .Take(count > 4 ? 2 : 3)
                        .Select(state => new PlainState(
                            Random.Next(3) == 0 ? 0 : Random.Next(leastCost, 7),
                            hasTinyChances && Random.Next(3) == 0
                                ? WithTinyChance(state.Transitions)
                                : state.Transitions
                        ))
                        .ToArray()
                ),
        ];
        Fraction[][] Column(int least) =>
            [.. States.Select(choices => Array.ConvertAll(choices, _ => new Fraction(Random.Next(least, 5), 2)))];
        (Units, Fuel, Rates, Start) = (Column(leastUnits), Column(0), Column(1), Random.Next(count));
        IsGoal = [.. States.Select((_, state) => state == seed % count || Random.Next(8) == 0)];
        IsAvoided = [.. States.Select(_ => Random.Next(5) == 0)];
        var builder = new ListedProblemBuilder(count) { UsesRates = usesRates };
        foreach (var (state, choices) in States.Index())
        {
            foreach (var (i, action) in choices.Index())
            {
                builder.AddState(
                    state,
                    action.Cost,
                    [.. action.Transitions.Select(q => usesRates ? q * Rates[state][i] : q)],
                    null
                );
                builder.SetMeasure("units", Units[state][i]);
                builder.SetMeasure("fuel", Fuel[state][i]);
            }
        }

        Problem = builder.Build();
    }

    public Random Random { get; }

    public PlainState[][] States { get; }

    public Fraction[][] Units { get; }

    public Fraction[][] Fuel { get; }

    public Fraction[][] Rates { get; }

    public bool[] IsGoal { get; }

    public bool[] IsAvoided { get; }

    public int Start { get; }

    public ListedProblem Problem { get; }

    public static string[] Names(bool[] states) =>
        [.. states.Index().Where(pair => pair.Item).Select(pair => $"{pair.Index}")];

    public static int[] ChoiceOf(MarkovChain chain) => [.. chain.States.Select(state => int.Parse(state.Name, null))];

    /// <summary>The same actions with other costs.</summary>
    public PlainState[][] With(Func<int, int, Fraction> cost) =>
        [
            .. States.Select(
                (choices, state) => choices.Select((action, i) => action with { Cost = cost(state, i) }).ToArray()
            ),
        ];

    /// <summary>In 32 digits, by the steps for large problems, and in fractions.</summary>
    public IEnumerable<SolveOptions> Ways(Question question, double? discount = null) =>
        new SolveOptions
        {
            Question = question,
            Start = Start,
            Discount = discount,
        }
            is var plain
            ? [plain, plain with { TreatsAsLarge = true }, plain with { Exact = true }]
            : [];

    private Fraction[] WithTinyChance(Fraction[] row)
    {
        var (tiny, target) = (
            new Fraction(1, BigInteger.Pow(10, Random.Next(2) == 0 ? 299 : 20)),
            Random.Next(row.Length)
        );
        return [.. row.Select((q, j) => (q * (1 - tiny)) + (j == target ? tiny : 0))];
    }
}
