using System.Diagnostics;
using System.Runtime.CompilerServices;
using static MarkovPolytope.Compression.Coding.DecodeTable;

namespace MarkovPolytope.Compression.Coding;

/// <summary>One lookup in a kind of decoding table. It is a type, so that the loops are compiled for each kind.</summary>
/// <remarks>
/// A loop holds twenty copies of a lookup, and the JIT keeps nothing in registers once a method has some 500 locals,
/// its own temporaries included. So a lookup has few locals, and no call or conditional expression.
/// </remarks>
internal unsafe interface ILookup
{
    /// <summary>The most bytes that a lookup yields.</summary>
    static abstract int MostBytes { get; }

    /// <param name="table">The table's first step.</param>
    /// <param name="window">The next bits, from the top.</param>
    /// <param name="next">The base of the next cell.</param>
    /// <param name="to">The next byte of the output.</param>
    static abstract void Look(ushort* table, ref ulong window, ref ulong next, ref byte* to);
}

/// <summary>A lookup that suits any table.</summary>
internal readonly unsafe struct AnyLookup<TYield> : ILookup
    where TYield : unmanaged
{
    public static int MostBytes => sizeof(TYield) - 1;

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
internal readonly unsafe struct FlatLookup<TYield> : ILookup
    where TYield : unmanaged
{
    public static int MostBytes => sizeof(TYield) - 1;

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
}
