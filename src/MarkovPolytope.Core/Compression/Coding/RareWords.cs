using System.Numerics;
using static MarkovPolytope.Compression.Coding.DecodeTable;

namespace MarkovPolytope.Compression.Coding;

/// <summary>The long words of a lone tree, where they are so rare that a branch costs less than <see cref="Detours{TYield}"/> would.</summary>
/// <remarks>They all start with some ones. The window after those picks from a second table. Words that are longer still stall there.</remarks>
internal static unsafe class RareWords
{
    /// <summary>The longest word that the second table takes.</summary>
    public const int MaxLength = 20;

    /// <summary>The base of the second table.</summary>
    public const int Base = 1 << WindowBits;

    /// <summary>The step that holds the number of those ones.</summary>
    public const int OnesAt = 2 * Base;

    // Words that start with this many ones make up at most 1/64 of the symbols.
    private const int FewestOnes = 6;

    /// <summary>Whether a code has words longer than the window, and all of them are rare.</summary>
    public static bool Suit(WordTree[] trees) =>
        trees is [{ IsPacked: true, Words: [.., { Length: > WindowBits and <= Word.MostBits }] words }]
        && LeadingOnes(words[FirstOf(words)]) >= FewestOnes;

    public static void Add<TYield>(Cells<TYield> table, CodeBook book)
        where TYield : unmanaged, IBinaryInteger<TYield>
    {
        Word[] words = book.Trees[0].Words;
        int index = FirstOf(words),
            reach = Math.Min(Math.Min(words[^1].Length, MaxLength), WindowBits + LeadingOnes(words[index])),
            cell = (int)(words[index].Bits << (32 - words[index].Length) >> (32 - reach)) & (Base - 1);

        // The words lie side by side, so each puts right the cells that the one before set beyond its own.
        for (
            ulong count = (ulong)book.Width << Cells<TYield>.CountShift;
            index < words.Length && words[index].Length <= reach;
            index++
        )
        {
            int size = 1 << (reach - words[index].Length);
            table.From(Base + cell).Set(size, words[index].Length, book.Values[words[index].Rank] | count);
            cell += size;
        }

        table.From(Base + cell).Set(Base - cell, 0, NoYield(0, 0));
        table.Steps[OnesAt] = (ushort)(reach - WindowBits);
    }

    private static int FirstOf(Word[] words) => Array.FindLastIndex(words, word => word.Length <= WindowBits) + 1;

    private static int LeadingOnes(Word word) => BitOperations.LeadingZeroCount(~(word.Bits << (32 - word.Length)));
}
