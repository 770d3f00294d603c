using System.Globalization;
using System.Numerics;
using System.Reflection;
using System.Text.RegularExpressions;
using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MarkovPolytope.Tests;

/// <summary>Each C# block of the docs is a whole program, built as a user builds it: without the core's internals.</summary>
public partial class DocsTests
{
    private static readonly Example[] Examples =
    [
        .. from page in Checkout.Files("docs", "*.md").Concat(["README.md", "src/MarkovPolytope.Core/README.md"])
        from block in CSharpBlock().Matches(Checkout.Read(page)).Index()
        select new Example($"{page}, example {block.Index + 1}", block.Item.Groups[1].Value),
    ];

    public static TheoryData<string> Names => [.. Examples.Select(example => example.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_example_prints_the_results_that_follow_its_arrows(string name)
    {
        Example example = Examples.Single(example => example.Name == name);
        Assert.Equal(
            PromisedLine().Matches(example.Text).Select(match => match.Groups[1].Value),
            Run(Build(example.Text))
        );
    }

    [Fact]
    public void An_example_cannot_reach_the_internals()
    {
        var error = Assert.ThrowsAny<Exception>(() => Build("_ = new MarkovPolytope.Chains.SearchLimits();"));
        Assert.Contains("CS0122", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_example_oracle_finds_the_optimum_that_enumeration_finds()
    {
        string text = Examples.Single(example => example.Text.Contains("class RepairOracle")).Text;
        Type oracleType = Build(text).GetType("RepairOracle")!;
        var random = new Random(1);
        for (int trial = 0; trial < 20; trial++)
        {
            double[] losses = [0, random.Next(5, 50), random.Next(50, 300)];
            double[] prices = [.. Enumerable.Range(0, 6).Select(_ => 1 + (40 * random.NextDouble()))];
            double[] chances = [.. prices.Select(_ => 0.25 * random.NextDouble())];
            int crew = random.Next(1, 4);
            var oracle = (IStateOracle<double>)Activator.CreateInstance(oracleType, losses, prices, chances, crew)!;
            double best = BestByEnumeration(losses, prices, chances, crew);

            Assert.All([SolveMethod.Auto, SolveMethod.Iterative, SolveMethod.Ellipsoid], method =>
            {
                MarkovSolution solution = ChainSolver.Solve(new OracleProblem(3, oracle), new() { Method = method });
                Assert.True(solution.IsOptimal);
                Expect.Close([best, best], [solution.Cost, solution.LowerBound], 1e-9);
            });
        }
    }

    /// <summary>
    /// Tries every set of jobs in the two worse conditions; jobs cannot improve the best one. The machine moves one
    /// condition at a time, so the flows between neighbours balance, and that gives the long-run shares.
    /// </summary>
    private static double BestByEnumeration(double[] losses, double[] prices, double[] chances, int crew)
    {
        const double Wear = 0.2;
        var plans = (
            from jobs in Enumerable.Range(0, 1 << prices.Length)
            where BitOperations.PopCount((uint)jobs) <= crew
            select (Price: SumOver(jobs, prices), Chance: SumOver(jobs, chances))
        ).ToArray();
        return (
            from worn in plans
            from failing in plans
            let weights = new[] { worn.Chance * failing.Chance, Wear * failing.Chance, Wear * Wear }
            let costs = new[] { losses[0], losses[1] + worn.Price, losses[2] + failing.Price }
            select weights.Zip(costs, (weight, cost) => weight * cost).Sum() / weights.Sum()
        ).Min();

        static double SumOver(int jobs, double[] values) => values.Where((_, job) => ((jobs >> job) & 1) == 1).Sum();
    }

    private static Assembly Build(string text)
    {
        // The language of .NET 8, the oldest runtime that the core supports.
        const LanguageVersion Language = LanguageVersion.CSharp12;
        using var image = new MemoryStream();
        var problems = Checkout
            .Compile([Checkout.Parse(text, "Program.cs", Language)], Language)
            .AddReferences(MetadataReference.CreateFromFile(typeof(ChainSolver).Assembly.Location))
            .Emit(image)
            .Diagnostics.Where(problem => problem.Severity >= DiagnosticSeverity.Warning)
            .ToArray();
        Assert.True(problems.Length == 0, string.Join('\n', problems.AsEnumerable()));
        return Assembly.Load(image.ToArray());
    }

    /// <summary>Runs a program in an empty folder, and returns the lines that it prints.</summary>
    private static string[] Run(Assembly program)
    {
        var (console, folder, culture) = (Console.Out, Environment.CurrentDirectory, CultureInfo.CurrentCulture);
        DirectoryInfo scratch = Directory.CreateTempSubdirectory();
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        try
        {
            Console.SetOut(output);
            (Environment.CurrentDirectory, CultureInfo.CurrentCulture) = (
                scratch.FullName,
                CultureInfo.InvariantCulture
            );
            program.EntryPoint!.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Console.SetOut(console);
            (Environment.CurrentDirectory, CultureInfo.CurrentCulture) = (folder, culture);
            scratch.Delete(recursive: true);
        }

        return output.ToString().Split(Environment.NewLine)[..^1];
    }

    [GeneratedRegex(@"```(?:csharp|cs|c#)\n(.+?)```", RegexOptions.Singleline | RegexOptions.IgnoreCase)]
    private static partial Regex CSharpBlock();

    [GeneratedRegex("// → (.+)")]
    private static partial Regex PromisedLine();

    private sealed record Example(string Name, string Text);
}
