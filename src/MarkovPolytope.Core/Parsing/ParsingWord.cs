using MarkovPolytope.Aifv;

namespace MarkovPolytope.Parsing;

/// <summary>A run of symbols that one tree turns into one codeword.</summary>
public sealed class ParsingWord
{
    private readonly AifvSource source;

    internal ParsingWord(AifvSource source, int index, int[] ranks, int nextTree, double probability) =>
        (this.source, Index, Ranks, NextTree, Probability) = (source, index, ranks, nextTree, probability);

    /// <summary>The codeword, from 0 to D − 1.</summary>
    public int Index { get; }

    /// <summary>The symbols, which are bytes or strings; none for the empty word.</summary>
    public IReadOnlyList<object> Symbols => ResultList.Of(Array.ConvertAll(Ranks, rank => source.Symbols[rank]));

    /// <summary>The tree that parses what follows. Tree j knows that the next symbol is none of the j likeliest.</summary>
    public int NextTree { get; }

    /// <summary>The probability that the word's tree parses this word, and no longer one.</summary>
    public double Probability { get; }

    internal int[] Ranks { get; }

    /// <summary>The symbols made visible, with spaces between any but characters; ε for the empty word.</summary>
    public override string ToString() =>
        Ranks.Length == 0
            ? "ε"
            : string.Join(source.SymbolKind == SymbolKind.Character ? "" : " ", Symbols.Select(VisibleText.Symbol));
}
