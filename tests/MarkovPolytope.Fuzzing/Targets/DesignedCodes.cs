using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Codes;
using MarkovPolytope.Contexts;
using MarkovPolytope.Parsing;

namespace MarkovPolytope.Fuzzing.Targets;

/// <summary>Codes of every family, with the shapes that their decoders treat specially.</summary>
internal static class DesignedCodes
{
    public static IReadOnlyList<LosslessCode> All => field ??= Design();

    private static LosslessCode[] Design()
    {
        AifvSource one = AifvSource.FromText("a"),
            text = AifvSource.FromText("aaaaaaaaabbbbbbccccd"),
            spiked = AifvSource.FromWeights([new("yes", 500), new("no", 2), new("", 1)]),
            deep = AifvSource.FromByteCounts([
                .. Enumerable.Range(0, 256).Select(value => value < 40 ? 1L << value : 0),
            ]),
            wide = AifvSource.FromByteCounts([.. Enumerable.Range(1, 256).Select(rank => 100_000L / rank)]);
        Channel unequal = Channel.FromLetterCosts([1, 2, 2]),
            runLength =
                new([new("free", [new('0', 1, "free"), new('1', 1, "rest")]), new("rest", [new('0', 1, "free")])]);
        return
        [
            AifvCode.Design(one, 2),
            AifvCode.Design(text, 1),
            AifvCode.Design(text, 3),
            AifvCode.Design(AifvSource.FromText("aaaé\U0001F600"), 2),
            AifvCode.Design(spiked, 8),
            AifvCode.Design(deep, 2),
            AifvCode.Design(wide, 2),
            AifvCode.Design(wide, 1),
            AifvCode.Solve(new AifvProblem(deep, 3).WithEscape(8, maxSymbolCount: 9).WithMaxLength(6)),
            AifvCode.Solve(new AifvProblem(text, 2).WithEscape(21)),
            ParsingCode.Design(text, 6),
            ParsingCode.Design(text, 16, ParsingForm.NoEmptyWord),
            ParsingCode.Design(text, 16, ParsingForm.Tunstall),
            ParsingCode.Design(spiked, 2),
            ParsingCode.Design(spiked, 100),
            ParsingCode.Design(deep, 256),
            ChannelCode.Design(new(one, unequal)),
            ChannelCode.Design(new(text, unequal, delay: 1)),
            ChannelCode.Design(new(text, Channel.Bits, delay: 3)),
            ChannelCode.Design(new(spiked, runLength, delay: 2)),
            ChannelCode.Design(new(AifvSource.FromBytes([0, 0, 0, 1, 1, 255]), runLength)),
            ContextCode.Design(new(ContextSource.FromText("aaaaaaaaabbbbbbccccd", new() { AllPairs = true }))),
            ContextCode.Design(new(ContextSource.FromText("aab", new() { Order = 2 }), 2)),
            ContextCode.Design(new(ContextSource.FromBytes("abracadabra\0"u8, new() { Order = 2 }), 8)),
            ContextCode.Design(new(ContextSource.WithoutMemory(deep), 2)),
        ];
    }
}
