using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Proofs;

/// <summary>Small problems with cycles of cost 0, split chains, durations of 0 and both kinds of label, and each question.</summary>
internal static class RandomQuestions
{
    private static readonly Dictionary<string, double> Budget = new() { ["use"] = 1.7 };

    public static Dictionary<string, (Func<bool, Question> Ask, double? Discount, bool UsesRates)> All { get; } =
        new()
        {
            ["mean"] = (most => new() { Maximize = most }, null, false),
            ["per"] = (most => new() { Maximize = most, Per = "time" }, null, false),
            ["rates"] = (most => new() { Maximize = most }, null, true),
            ["rates, per"] = (most => new() { Maximize = most, Per = "time" }, null, true),
            ["rates, until"] = (most => new() { Maximize = most, Until = ["goal"] }, null, true),
            ["discount"] = (most => new() { Maximize = most, Measure = "use" }, 0.9, false),
            ["until"] = (most => new() { Maximize = most, Until = ["goal"] }, null, false),
            ["until, free cycles"] = (_ => new() { Measure = "time", Until = ["goal"] }, null, false),
            ["until, discount"] = (most => new() { Maximize = most, Until = ["goal", "2"] }, 0.75, false),
            ["reach"] = (
                most =>
                    new()
                    {
                        Maximize = most,
                        Reach = ["goal"],
                        Avoid = ["bad"],
                    },
                null,
                false
            ),
            ["horizon"] = (most => new() { Maximize = most, Horizon = 5 }, 0.9, false),
            ["horizon, until"] = (
                most =>
                    new()
                    {
                        Maximize = most,
                        Horizon = 4,
                        Until = ["goal"],
                    },
                null,
                false
            ),
            ["horizon, reach"] = (
                most =>
                    new()
                    {
                        Maximize = most,
                        Horizon = 3,
                        Reach = ["goal"],
                        Avoid = ["bad"],
                    },
                null,
                false
            ),
            ["limit"] = (most => new() { Maximize = most, Limits = Budget }, null, false),
            ["limit, rates"] = (most => new() { Maximize = most, Limits = Budget }, null, true),
            ["limit, discount"] = (most => new() { Maximize = most, Limits = Budget }, 0.25, false),
            ["limit, until"] = (
                _ =>
                    new()
                    {
                        Measure = "time",
                        Limits = Budget,
                        Until = ["goal"],
                    },
                null,
                false
            ),
        };

    /// <summary>Null if the question has no answer, as when a total is unbounded or a limit cannot be met.</summary>
    /// <param name="name">The question.</param>
    /// <param name="seed">The problem.</param>
    /// <param name="spareStates">States that are never reached. Enough of them make a problem count as large.</param>
    /// <param name="exact">Whether to solve in fractions.</param>
    public static MarkovSolution? Solve(string name, int seed, int spareStates = 0, bool exact = false)
    {
        var (ask, discount, usesRates) = All[name];
        ListedProblem problem = Problem(new Random(seed), spareStates, usesRates);
        try
        {
            return ChainSolver.Solve(
                problem,
                new SolveOptions
                {
                    Question = ask(seed % 2 == 1),
                    Discount = discount,
                    Start = 0,
                    Exact = exact,
                }
            );
        }
        catch (MarkovPolytopeException)
        {
            return null;
        }
    }

    private static ListedProblem Problem(Random random, int spareStates, bool usesRates)
    {
        int count = random.Next(3, 5);
        var builder = new ListedProblemBuilder(count + spareStates)
        {
            UsesRates = usesRates,
            UsesRewards = random.Next(4) == 0,
        };
        for (int state = 0; state < count + spareStates; state++)
        {
            for (int action = state < count ? random.Next(1, 3) : 1; action > 0; action--)
            {
                int[] targets =
                    state < count
                        ? [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => random.Next(count)).Distinct()]
                        : [0];
                int[] weights = Array.ConvertAll(targets, _ => random.Next(1, 8));
                builder.AddState(
                    state,
                    (Fraction)random.Next(-2, 7),
                    targets,
                    Array.ConvertAll(weights, weight => new Fraction(weight, usesRates ? 2 : weights.Sum())),
                    null
                );
                builder.SetMeasure("time", (Fraction)(state < count ? random.Next(3) : 1));
                builder.SetMeasure("use", (Fraction)random.Next(4));
                builder.LabelTransitions("goal", random.Next(8) == 0 ? targets.AsSpan(0, 1) : []);
                builder.LabelTransitions("bad", random.Next(4) == 0 ? targets.AsSpan(^1) : []);
            }
        }

        builder.LabelTypes("goal", [count - 1]);
        builder.LabelTypes("bad", count > 3 ? [2] : []);
        return builder.Build();
    }
}
