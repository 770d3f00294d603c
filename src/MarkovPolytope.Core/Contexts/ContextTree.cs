using MarkovPolytope.Chains;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Contexts;

/// <summary>One tree of a context code, with a codeword for each symbol of its context. Its type is its index in the code.</summary>
public sealed class ContextTree : CodeTree
{
    internal ContextTree(ContextSource source, IReadOnlyList<TreeDraft> trees, int type)
        : base(type)
    {
        (ContextIndex, Mode, var words) = trees[type];
        SourceContext context = source.Contexts[ContextIndex];
        Context = context.Name;
        Codewords = ResultList.Of(
            words
                .Select(
                    (word, rank) =>
                        new ContextCodeword(
                            context.Source.Symbols[rank],
                            context.Source.Probabilities[rank],
                            word.Bits,
                            trees[word.NextTree].Mode,
                            word.NextTree
                        )
                )
                .ToArray()
        );
        State = TreeRow
            .Of(
                context.Source,
                Array.ConvertAll(words, word => word.Bits.Length),
                Array.ConvertAll(words, word => word.NextTree)
            )
            .AsState(type, ToString(), trees.Count);
    }

    /// <summary>The name of the context whose symbols the tree encodes.</summary>
    public string Context { get; }

    /// <summary>In a mode k above 0, the output from this tree on never starts with k + 1 zeros.</summary>
    public int Mode { get; }

    /// <summary>The mean length of the tree's codewords, in bits.</summary>
    public double AverageLength => State.Cost;

    /// <summary>The codewords, likeliest symbol first.</summary>
    public IReadOnlyList<ContextCodeword> Codewords { get; }

    internal int ContextIndex { get; }

    /// <summary>The tree in the chain of its code's trees.</summary>
    internal MarkovState State { get; }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"T{Type}");
}

/// <summary>A tree as a file or a search gives it, not yet checked.</summary>
/// <param name="Context">The index of its context.</param>
/// <param name="Mode">Its mode.</param>
/// <param name="Codewords">One for each of the context's symbols, in their order.</param>
internal sealed record TreeDraft(int Context, int Mode, (string Bits, int NextTree)[] Codewords);
