using System.Diagnostics;
using System.Runtime.CompilerServices;
using static MarkovPolytope.Compression.Coding.DecodeTable;

namespace MarkovPolytope.Compression.Coding;

/// <summary>One lookup in a kind of decoding table. It is a type, so that the loops are compiled for each kind.</summary>
/// <remarks>
/// A loop holds up to 25 copies of a lookup, and the JIT keeps nothing in registers once a method has some 500 locals,
/// its own temporaries included. So a lookup has few locals, and no call or conditional expression.
/// </remarks>
internal unsafe interface ILookup
{
    /// <summary>The most bytes that a lookup yields.</summary>
    static abstract int MostBytes { get; }

    /// <summary>The lanes that its loop can keep in registers.</summary>
    static abstract int LaneCount { get; }

    /// <summary>Whether a window that stalls is one for the table of <see cref="RareWords"/>.</summary>
    static virtual bool HasRareWords => false;

    /// <param name="table">The table's first step.</param>
    /// <param name="window">The next bits, from the top.</param>
    /// <param name="next">The base of the next cell.</param>
    /// <param name="to">The next byte of the output.</param>
    static abstract void Look(ushort* table, ref ulong window, ref ulong next, ref byte* to);

    static virtual void LookRare(ushort* table, ref ulong window, ref byte* to) => throw new UnreachableException();
}

/// <summary>A lookup that suits any table.</summary>
internal readonly unsafe struct AnyLookup<TYield> : ILookup
    where TYield : unmanaged
{
    public static int MostBytes => sizeof(TYield) - 1;

    public static int LaneCount => 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Look(ushort* table, ref ulong window, ref ulong next, ref byte* to)
    {
        ulong cell = (window >> (64 - WindowBits)) + next;
        Debug.Assert(cell < Size && (table[cell] & BitCountMask) <= WindowBits, "The cell has been set.");
        next = table[cell];
        ulong yield;
        if (sizeof(TYield) == sizeof(uint))
        {
            yield = ((uint*)((byte*)table + YieldsOffset))[cell];
            window <<= (int)next;
            Unsafe.WriteUnaligned(to, (uint)yield);
        }
        else
        {
            yield = ((ulong*)((byte*)table + YieldsOffset))[cell];
            window <<= (int)next;
            Unsafe.WriteUnaligned(to, yield);
        }

        Debug.Assert(yield >> (8 * MostBytes) <= (ulong)MostBytes, "A yield holds its bytes.");
        next &= ~(ulong)BitCountMask;
        to += yield >> (8 * (sizeof(TYield) - 1));
    }
}

/// <summary>A lookup in a flat table: one tree without detours, so every base is 0.</summary>
internal readonly unsafe struct FlatLookup<TYield, TRareWords> : ILookup
    where TYield : unmanaged
    where TRareWords : struct, IChoice
{
    public static int MostBytes => sizeof(TYield) - 1;

    public static int LaneCount => Lane.MostAtOnce;

    public static bool HasRareWords => TRareWords.Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Look(ushort* table, ref ulong window, ref ulong next, ref byte* to)
    {
        ulong cell = window >> (64 - WindowBits);
        Debug.Assert(table[cell] <= WindowBits, "A flat table has no other base.");
        window <<= table[cell];
        Unsafe.WriteUnaligned(to, ((TYield*)((byte*)table + YieldsOffset))[cell]);
        Debug.Assert(to[MostBytes] <= MostBytes, "A yield holds its bytes.");
        to += ((byte*)table)[(cell * (ulong)sizeof(TYield)) + (ulong)(YieldsOffset + sizeof(TYield) - 1)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void LookRare(ushort* table, ref ulong window, ref byte* to)
    {
        ulong cell = (window << table[RareWords.OnesAt] >> (64 - WindowBits)) + RareWords.Base;
        Debug.Assert(table[cell] <= RareWords.MaxLength, "The cell has been set.");
        window <<= table[cell];
        Unsafe.WriteUnaligned(to, ((TYield*)((byte*)table + YieldsOffset))[cell]);
        to += to[MostBytes];
    }
}
