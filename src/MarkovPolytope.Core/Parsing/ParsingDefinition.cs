using System.Numerics;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Parsing;

/// <summary>The sizes that a parsing code may have, and the rules for its nodes.</summary>
internal static class ParsingDefinition
{
    public const int DefaultWordCount = 4_096;

    /// <summary>A codeword fits in two bytes.</summary>
    public const int MaxWordCount = 65_536;

    /// <summary>There is a tree for nearly every symbol, and evaluating their chain takes the cube of their number.</summary>
    public const int MaxSymbolCount = 2_048;

    // The search takes from 11 to 42 bytes for each word of each tree.
    private const int MaxWordsInAllTrees = 1 << 25;

    public static int TreeCount(int symbolCount, ParsingForm form) =>
        form == ParsingForm.Tunstall ? 1 : Math.Max(1, symbolCount - 1);

    /// <summary>Returns the word count, or throws with the range that this source and form allow.</summary>
    public static int CheckSize(int symbolCount, BigInteger wordCount, ParsingForm form)
    {
        if (!Enum.IsDefined(form))
        {
            throw new ArgumentOutOfRangeException(nameof(form), form, "There is no such form of parsing code.");
        }

        if (form != ParsingForm.Tunstall && symbolCount > MaxSymbolCount)
        {
            throw CodeErrors.TooManySymbols.With(
                $"An AIVF code takes at most {MaxSymbolCount:N0} symbols, and the source has {symbolCount:N0}. A Tunstall code takes more."
            );
        }

        int least = form == ParsingForm.Aivf ? 2 : Math.Max(2, symbolCount),
            most = Math.Min(MaxWordCount, MaxWordsInAllTrees / (form == ParsingForm.Tunstall ? 1 : symbolCount));
        string reason = wordCount >= 2 && wordCount < least ? " Without the empty word, each symbol needs a word." : "";
        return wordCount >= least && wordCount <= most
            ? (int)wordCount
            : throw ParsingErrors.WordCountOutOfRange.With(
                $"For {symbolCount:N0} symbol{(symbolCount == 1 ? "" : "s")} the word count must be from {least:N0} to {most:N0}, not {wordCount:N0}.{reason}"
            );
    }

    /// <summary>Throws unless a node of this form may have this many children.</summary>
    /// <param name="childCount">Its children.</param>
    /// <param name="possible">The symbols that can come next there.</param>
    /// <param name="isRoot">Whether it is the root of a tree.</param>
    /// <param name="form">The form of the code.</param>
    public static void CheckNode(long childCount, int possible, bool isRoot, ParsingForm form)
    {
        bool mustBeComplete = form == ParsingForm.Tunstall || (isRoot && form == ParsingForm.NoEmptyWord);
        FormattableString? fault =
            childCount == 0 ? $"It has no children."
            : childCount > possible ? $"It has {childCount} children, but only {possible} symbols can come next."
            : childCount < possible && mustBeComplete
                ? $"It has {childCount} of its {possible} children, and in this form of code it needs them all."
            : childCount == possible - 1
                ? $"It has {childCount} of its {possible} children, and no node may lack exactly one."
            : (FormattableString?)null;
        if (fault is not null)
        {
            throw CodeErrors.InvalidCode.With(fault);
        }
    }

    /// <summary>Throws unless a tree has a word for each codeword. Tunstall's grow by n − 1 words, and may fall short.</summary>
    public static void CheckTree(int treeWords, int wordCount, ParsingForm form)
    {
        if (form == ParsingForm.Tunstall ? treeWords > wordCount : treeWords != wordCount)
        {
            throw CodeErrors.InvalidCode.With($"It has {treeWords} words, but the code has {wordCount} codewords.");
        }
    }
}
