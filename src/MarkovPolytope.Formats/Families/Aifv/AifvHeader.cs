using MarkovPolytope.Aifv;
using MarkovPolytope.Formats.Exports;

namespace MarkovPolytope.Formats.Families;

/// <summary>An AIFV code in C.</summary>
internal sealed class AifvHeader : TreeHeader<AifvCode>
{
    protected override FormattableString TitleOf(AifvCode code) =>
        $"An AIFV-{code.TreeCount} code for {code.SymbolCount} symbols{(code.HasEscape ? " and an escape" : "")}, at {code.Cost:0.######} bits a symbol.";

    protected override AifvEscape? EscapeOf(AifvCode code) => code.Escape;

    protected override IEnumerable<IEnumerable<TreeWord>> TreesOf(AifvCode code) =>
        code.Trees.Select(tree =>
            tree.Codewords.Select(word => new TreeWord(
                code.Source.RankOf(word.Symbol) is >= 0 and int rank ? rank : code.SymbolCount,
                word.Bits,
                word.Degree,
                NextTree: word.Degree
            ))
        );
}
