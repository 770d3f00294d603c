using MarkovPolytope.Contexts;
using MarkovPolytope.Formats.Exports;

namespace MarkovPolytope.Formats.Families;

/// <summary>A context code in C. Each tree has only its context's symbols, and a next mode is a master node's degree.</summary>
internal sealed class ContextHeader : TreeHeader<ContextCode>
{
    protected override FormattableString TitleOf(ContextCode code) =>
        $"A context code for {code.SymbolCount} symbols in {code.Contexts.Count} contexts, at {code.Cost:0.######} bits a symbol.";

    protected override IEnumerable<IEnumerable<TreeWord>> TreesOf(ContextCode code) =>
        code.Trees.Select(tree =>
            tree.Codewords.Select(word => new TreeWord(
                code.Source.RankOf(word.Symbol),
                word.Bits,
                word.NextMode,
                word.NextTree
            ))
        );
}
