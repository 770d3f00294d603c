using System.Globalization;
using System.Numerics;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Channels;
using MarkovPolytope.Channels.Search;
using MarkovPolytope.Checker;
using MarkovPolytope.Codes;
using MarkovPolytope.Contexts;
using MarkovPolytope.Contexts.Search;
using MarkovPolytope.Parsing;
using MarkovPolytope.Parsing.Trees;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Proofs;

/// <summary>Each family's problems and codes, in the shape of the format.</summary>
internal static class CodeDrafts
{
    private const int MostExactTrees = 64;

    private static Channel Bits => new([new ChannelState("bits", [new('0', 1, "bits"), new('1', 1, "bits")])]);

    /// <summary>The proof of the code that a solution of a family's problem stands for; null for any other result.</summary>
    public static Draft? Of(MarkovChain result, CancellationToken cancellation)
    {
        LosslessCode? code = result is not MarkovSolution { Discount: null, Start: null or 0 }
            ? null
            : result.Problem switch
            {
                AifvProblem aifv => AifvCode.FromTrees(
                    aifv,
                    [
                        .. result.States.Select(state => new AifvTree(
                            aifv.Alphabet,
                            state.Type,
                            aifv.TypeCount,
                            TreeLayout.Build(((TreeState)state).Shape)
                        )),
                    ]
                ),
                ParsingProblem parsing => new ParsingCode(
                    parsing,
                    [.. result.States.Select(state => ((ParsingState)state).Tree)],
                    (MarkovSolution)result
                ),
                ChannelProblem channel => ChannelCode.FromTrees(
                    channel.Source,
                    channel.Channel,
                    channel.Delay,
                    channel.TreeLimit,
                    new Unfolding(channel.Channel, channel.Grammar, result.States).Trees(cancellation)
                ),
                ContextProblem context => ContextCode.FromTrees(
                    context,
                    ContextSolution.TreesOf(context, type => (SlotState)result.States[type])
                ),
                _ => null,
            };
        return code is null ? null : Of(code, cancellation) with { Value = Math.Abs(result.Cost) };
    }

    public static Draft Of(LosslessCode code, CancellationToken cancellation) =>
        code switch
        {
            ParsingCode parsing => ParsingDraft.Of(parsing, cancellation),
            AifvCode aifv => OfTrees(
                code,
                ProblemOf(aifv.Problem),
                aifv.Trees.Select(tree => new
                {
                    codewords = tree.Codewords.Select(word => word.Bits),
                    next = tree.Codewords.Select(word => word.Degree),
                }),
                capacity: 1,
                cancellation
            ) with
            {
                ExactValue = aifv.ExactCost,
            },
            ChannelCode channel => OfTrees(
                code,
                ProblemOf(channel.Source, channel.Channel, channel.Delay, channel.TreeLimit),
                channel.Trees.Select(tree => new
                {
                    state = tree.StateIndex,
                    mode = tree.Mode,
                    codewords = tree.Codewords.Select(word => word.Letters),
                    next = tree.Codewords.Select(word => word.NextTree),
                }),
                channel.Capacity,
                cancellation
            ) with
            {
                ExactValue = channel.ExactCost,
            },
            ContextCode context => OfTrees(
                code,
                ProblemOf(context.Problem),
                context.Trees.Select(tree => new
                {
                    context = tree.ContextIndex,
                    state = 0,
                    mode = Enumerable
                        .Range(0, context.TreeCount == 1 ? 1 : 1 << context.TreeCount)
                        .Where(path => tree.Mode == 0 || path >> (context.TreeCount - tree.Mode - 1) > 0)
                        .Select(path =>
                            context.TreeCount == 1 ? "" : Convert.ToString(path, 2).PadLeft(context.TreeCount, '0')
                        ),
                    codewords = tree.Codewords.Select(word => word.Bits),
                    next = tree.Codewords.Select(word => word.NextTree),
                }),
                capacity: 1,
                cancellation
            ) with
            {
                ExactValue = context.ExactCost,
            },
            _ => throw ProofErrors.NothingToProve.With($"There are no proofs for this family of codes: {code}."),
        };

    public static (string Kind, object Problem) ProblemOf(MarkovProblem problem) =>
        problem switch
        {
            AifvProblem aifv => (
                "aifv",
                new
                {
                    source = SourceOf(aifv.Alphabet),
                    treeCount = aifv.TreeLimit,
                    maxLength = aifv.MaxLength,
                    escape = aifv.Escape is null ? null : new { symbol = aifv.EscapeRank, bits = aifv.Escape.Bits },
                }
            ),
            ChannelProblem channel => ProblemOf(channel.Source, channel.Channel, channel.Delay, channel.TreeLimit),
            ContextProblem context => (
                "channel",
                new
                {
                    source = SourceOf(context.Source),
                    channel = ChannelOf(Bits),
                    treeCount = context.TreeCount,
                }
            ),
            ParsingProblem parsing => ("parsing", ParsingDraft.ProblemOf(parsing)),
            _ => throw ProofErrors.NothingToProve.With(
                $"A proof cannot be compared with a problem that is given by an oracle."
            ),
        };

    public static object[] SourceOf(AifvSource source) => [ContextOf(null, source, null)];

    public static object[] SourceOf(ContextSource source) =>
        [.. source.Contexts.Select(context => ContextOf(context.Name, context.Source, context.Next))];

    private static object ContextOf(string? name, AifvSource source, IEnumerable<int>? next) =>
        new
        {
            name,
            symbols = source.Symbols.Select(symbol => Convert.ToString(symbol, CultureInfo.InvariantCulture)),
            weights = source.WholeWeights,
            next,
        };

    private static (string, object) ProblemOf(AifvSource source, Channel channel, int delay, int? treeCount) =>
        (
            "channel",
            new
            {
                source = SourceOf(source),
                channel = ChannelOf(channel),
                delay = treeCount is null ? delay : (int?)null,
                treeCount,
            }
        );

    private static object ChannelOf(Channel channel)
    {
        BigInteger unit = Wholes.CommonMultiple(
            channel.States.SelectMany(state => state.Letters, (_, letter) => letter.ExactCost.Denominator)
        );
        return new
        {
            unit,
            states = channel.States.Select(state => new
            {
                name = state.Name,
                letters = string.Concat(state.Letters.Select(letter => letter.Letter)),
                costs = state.Letters.Select(letter => letter.ExactCost * unit),
                next = state.Letters.Select(letter => channel.IndexOf(letter.Next)),
            }),
        };
    }

    private static Draft OfTrees(
        LosslessCode code,
        (string Kind, object Json) problem,
        IEnumerable<object> listed,
        double capacity,
        CancellationToken cancellation
    )
    {
        var (problemJson, answerJson) = (ProofJson.Write(problem.Json), ProofJson.Write(new { trees = listed }));
        CodeRules rules = ProofJson.Read(problemJson, field => new CodeRules(problem.Kind, field), cancellation);
        Tree[] trees;
        try
        {
            trees = ProofJson.Read(answerJson, field => Tree.Read(rules, field), cancellation);
        }
        catch (Refutation)
        {
            // The checker will say why.
            return new Draft(problem.Kind, problemJson, answerJson, new { }, code.Cost);
        }

        var precision = Precision.For(code.Cost, false, cancellation);
        Certified? optimum;
        try
        {
            optimum = new FamilyBound(rules, trees, capacity, precision).Make()
                ?? (code is ContextCode context ? ContextTolls.Of(rules, context.Evidence, cancellation) : null);
        }
        catch (ProofLimitException)
        {
            optimum = null;
        }

        Work.Start(cancellation);
        bool isExact =
            trees.Length <= MostExactTrees
            || (
                optimum?.IsTight == true
                && trees.Length * Work.MostBits(rules.Contexts.Select(context => context.Total)) <= 20_000
                && code.SymbolCount <= 12
            );
        Certified own = MeanCertificate.Of(
            Model.Against(trees.Select(rules.MoveOf), 0),
            new int[trees.Length],
            precision with
            {
                IsExact = isExact,
            }
        );
        return new Draft(
            problem.Kind,
            problemJson,
            answerJson,
            new { optimum = optimum?.Json, answer = own.Json },
            code.Cost
        )
        {
            IsSaidOptimal = optimum?.IsTight == true && code.IsOptimal,
            Shortfall =
                optimum is null ? "The family has too many trees for a bound that can be checked."
                : optimum.IsTight && own.IsTight && rules.Contexts.Length == 1 ? null
                : "A full proof would be too large.",
        };
    }
}
