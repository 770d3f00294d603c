using System.Numerics;
using MarkovPolytope.Chains;
using MarkovPolytope.Checker;
using MarkovPolytope.Parsing;
using MarkovPolytope.Parsing.Trees;

namespace MarkovPolytope.Proofs;

/// <summary>The proof of a parsing code. The checker runs the whole dynamic program, so a certificate is only x.</summary>
internal static class ParsingDraft
{
    // In the checker's steps: about a second, and half of its limit.
    private const long MostExactSteps = 200_000_000;
    private const long MostSteps = Work.Limit * 3 / 4;

    private const int MostExactSymbols = 64;

    public static object ProblemOf(ParsingProblem problem) =>
        new
        {
            source = CodeDrafts.SourceOf(problem.Source),
            wordCount = problem.WordCount,
            form = problem.Form switch
            {
                ParsingForm.Aivf => "aivf",
                ParsingForm.NoEmptyWord => "no-empty-word",
                _ => "tunstall",
            },
        };

    public static Draft Of(ParsingCode code, CancellationToken cancellation)
    {
        byte[] problem = ProofJson.Write(ProblemOf(code.Problem));
        var draft = new Draft("parsing", problem, new { }, new { }, code.ParseLength)
        {
            Maximizes = true,
            IsSaidOptimal = code.IsOptimal,
        };
        if (code.SymbolCount == 1)
        {
            return draft;
        }

        ParseForest forest = code.Forest;
        IEnumerable<int[]> Runs(ParseNode node) => node.Runs.Select(run => (int[])[run.Node, run.Count]);
        draft = draft with
        {
            Answer = new
            {
                subtrees = Enumerable.Range(1, code.Trees[0].Root.Index - 1).Select(node => Runs(forest[node])),
                trees = code.Trees.Select(tree => Runs(tree.Root.Node)),
            },
        };
        MarkovState[] states = [.. code.Trees.Select(tree => tree.State)];
        ParsingRules rules = ProofJson.Read(problem, field => new ParsingRules(field), cancellation);

        // A value is divided by the whole weight once on each level, and by the weight from some rank on at the root.
        BigInteger[] before = code.Source.WeightsBefore;
        int height = code.Trees.Max(tree => tree.Root.Node.Height);
        long exactBits = before[^1].GetBitLength() * (height + 1L) * (1 + code.SymbolCount);
        if (
            code.IsOptimal
            && code.SymbolCount <= MostExactSymbols
            && exactBits < 100_000
            && rules.Steps(exactBits) <= MostExactSteps
        )
        {
            var (values, scale) = Wholes.Of(ChainAnalyser.Analyse<Fraction>(states, cancellation).X);
            BigInteger finer =
                BigInteger.Pow(before[^1], height)
                    * Wholes.CommonMultiple(before[..^1].Select(weight => before[^1] - weight))
                << 64;
            var exact = new { scale = scale * finer, values = values.Select(value => -value * finer) };
            Draft precise = draft with
            {
                Certificate = new { optimum = exact, answer = exact },
                ExactValue = code.ExactParseLength,
            };

            // A tree that the code never uses need not be the best of its type, and then the solver's x is the better one.
            if (
                code
                    .Point.X.Zip(values.Skip(1), (x, own) => Math.Abs(x - new Ratio(own, scale).ToDouble()))
                    .All(difference => difference <= 1e-10 * code.ParseLength)
            )
            {
                return precise;
            }
        }

        bool isAffordable = rules.Steps(0) <= MostSteps;
        return draft with
        {
            Certificate = new
            {
                optimum = isAffordable ? Rounded([0, .. code.Point.X], code.WordCount) : null,
                answer = Rounded(ChainAnalyser.Analyse<double>(states, cancellation).X, code.WordCount),
            },
            Shortfall =
                !isAffordable ? "The code has too many words for all trees to be compared."
                : code.Outcome is Solvers.SolveOutcome.Proved or Solvers.SolveOutcome.Suboptimal ? null
                : "The design ended early.",
        };
    }

    /// <summary>At the finest scale for which the checker can use 64 bits. The solver minimises, so its x has the other sign.</summary>
    private static object Rounded(double[] x, int wordCount)
    {
        int bits = Math.Max(0, 57 - Math.ILogB(Math.Max(wordCount, x.Max(Math.Abs))));
        return new { scale = BigInteger.One << bits, values = x.Select(value => Wholes.Shifted(-value, bits)) };
    }
}
