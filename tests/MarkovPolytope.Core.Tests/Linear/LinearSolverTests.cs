using MarkovPolytope.Chains;
using static MarkovPolytope.Reference.DefinedAnswers;

namespace MarkovPolytope.Tests.Linear;

/// <summary>One suite for every linear solver, and for the rule that picks among them.</summary>
public class LinearSolverTests
{
    private static readonly Dictionary<string, Func<LinearSystem>> Systems = new()
    {
        ["sweeps"] = () => new(new SweepSolver()),
        ["band"] = () => new(new BandSolver()),
        ["Krylov"] = () => new(new KrylovSolver(new IncompleteFactors())),
        ["multilevel"] = () => new(new KrylovSolver(new Cycle())),
        ["multifrontal"] = () => new(new MultifrontalSolver()),
        ["the rule"] = () => new(),
    };

    public static TheoryData<string> Solvers => [.. Systems.Keys];

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Totals_and_visits_are_those_of_exact_elimination(string solver)
    {
        LinearSystem system = Systems[solver]();
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            PlainState[] chain =
            [
                .. RandomInputs.States(random, random.Next(1, 9), dense: seed % 3 == 0).Select(choices => choices[0]),
            ];
            StateRows rows = RandomInputs.ProblemOf([.. chain.Select(state => new[] { state })]).Rows;

            rows = (new StandardForm(rows, IsMean: false) { Factor = 0.8 }).Chain(rows.FirstRows[..^1]).Rows;
            system.Chain = new LeakyChain(rows, [.. chain.Select(_ => 0.2)], new SearchLimits());
            Fraction[][] visits = Visits(chain, new Fraction(4, 5));
            double[] totals = [.. rows.Costs],
                fromFirst = [1, .. new double[chain.Length - 1]];
            system.TotalCosts(totals);
            Expect.Close(visits.Select(row => Dot(row, chain.Select(state => state.Cost)).ToDouble()), totals, 1e-12);
            if (solver != "sweeps")
            {
                system.CountVisits(fromFirst);
                Expect.Close(visits[0].Select(count => count.ToDouble()), fromFirst, 1e-13);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_known_solution_is_found_on_every_shape(string solver)
    {
        foreach (
            string shape in solver == "sweeps"
                ? ["random"]
                : (string[])["random", "tandem", "forest", "battery", "web", "clusters", "cube"]
        )
        {
            ListedProblem problem = DecisionModels
                .Shapes.Concat(AwkwardModels.Shapes)
                .Single(pair => pair.Key == shape)
                .Value(500);
            StateRows rows = new StandardForm(problem.Rows, IsMean: true).Chain(problem.Rows.FirstRows[..^1]).Rows;
            foreach (
                var (unknowns, leak) in new[]
                {
                    (Unknowns.Totals, 1e-2),
                    (Unknowns.RelativeTotals, shape == "battery" ? 1e-3 : 1e-12),
                }
            )
            {
                double[] known = Vectors.Scattered(rows.Count),
                    values =

                    [
                        .. known.Select(
                            (own, k) =>
                                3
                                + (leak * own)
                                + rows.TargetsOf(k)
                                    .ToArray()
                                    .Zip(rows.ProbabilitiesOf(k).ToArray(), (j, q) => q * (own - known[j]))
                                    .Sum()
                        ),
                    ];
                LinearSystem system = Systems[solver]();
                system.Chain = new LeakyChain(rows, [.. known.Select(_ => leak)], new SearchLimits());
                double level = system.TrySolve(unknowns, values, 9)!.Value;
                Assert.Equal(3 + (leak * known[0]), leak * (level + values[0]), 1e-6);
                Expect.Close(
                    known.Select(value => value - known[0]),
                    values.Select(value => value - values[0]),
                    system.WasDirect ? 1e-9 : 1e-2 // Nine digits of the residual, less the seven that clusters take to mix.
                );
            }
        }
    }

    [Theory]
    [InlineData(double.NaN, 1)]
    [InlineData(3, double.PositiveInfinity)]
    public void The_rule_ends_after_an_overflow(double digits, double guess)
    {
        StateRows rows = ModelBuilder.Of(100, (model, s) => model.Add(s, 1, ((s + 1) % 100, 1))).Rows;
        var limits = new SearchLimits(TimeSpan.FromMinutes(1));
        var system = new LinearSystem { Chain = new LeakyChain(rows, [.. Enumerable.Repeat(0.5, 100)], limits) };
        double[] totals = [.. rows.Costs];
        Assert.Equal(0, system.TrySolve(Unknowns.Totals, totals, digits, ([guess, .. new double[99]], 0)));
        Assert.All(totals, total => Assert.Equal(2, total, 1e-12));
    }

    [Theory]
    [InlineData("band")]
    [InlineData("multifrontal")]
    [InlineData("the rule")]
    public void Elimination_keeps_every_digit_of_a_tiny_chance(string solver)
    {
        // A walk that steps down nine times in ten, and stops at either end. The top pays 1.
        const int Count = 80;
        StateRows rows = ModelBuilder
            .Of(Count, (model, s) =>
                model.Add(s, s == Count - 1 ? 1 : 0, s % (Count - 1) == 0 ? [(s, 1)] : [(s - 1, 9), (s + 1, 1)])
            )
            .Rows;
        LinearSystem system = Systems[solver]();
        system.Chain = new LeakyChain(rows, [1, .. new double[Count - 2], 1], new SearchLimits());
        double[] chances = [.. rows.Costs];
        system.TotalCosts(chances);
        Assert.All(chances[1..], (chance, i) =>
            Assert.Equal(1, chance * (Math.Pow(9, Count - 1) - 1) / (Math.Pow(9, i + 1) - 1), 1e-13)
        );
    }

    [Fact]
    public void A_solver_that_fails_leaves_the_right_hand_side_and_raises_its_forecast()
    {
        StateRows rows = DecisionModels.Shapes["tandem"](10_000).Rows;
        var chain = new LeakyChain(
            new StandardForm(rows, IsMean: true).Chain(rows.FirstRows[..^1]).Rows,
            [.. Enumerable.Repeat(1e-6, 10_000)],
            new SearchLimits()
        );
        Assert.All<LinearSolver>(
            [
                new SweepSolver(),
                new BandSolver(),
                new KrylovSolver(new IncompleteFactors()),
                new KrylovSolver(new Cycle()),
                new MultifrontalSolver(),
            ],
            solver =>
            {
                double[] values = [.. chain.Moves.Costs];
                Assert.Null(solver.TrySolve(chain, Unknowns.Totals, values, 9, budget: 8));
                Assert.Equal(chain.Moves.Costs, values);
                Assert.True(solver.Forecast(chain, Unknowns.Totals, 9) > 8);
            }
        );
    }
}
