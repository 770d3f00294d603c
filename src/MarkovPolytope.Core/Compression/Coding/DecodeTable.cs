using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Compression.Coding;

/// <summary>The layout of a decoding table, which has a cell for each tree and each window of the next bits.</summary>
/// <remarks>
/// A cell has a step and a yield, in two arrays, so that the tables of two trees fit in a first-level cache of 32 KB.
/// The step is the base of the next cell, a multiple of 64, plus the bits used; a shift by it ignores the base.
/// The yield is the bytes of the symbols that the window settles, first byte lowest, with their count in its top byte.
/// A window that settles no symbol takes a detour: it moves on by <see cref="DetourBits"/>, and the bits that come
/// into view pick from a small table. Where there is no detour either, the cell stalls: it leads back to itself.
/// </remarks>
internal static class DecodeTable
{
    public const int WindowBits = 11;
    public const int DetourBits = 4;
    public const int BitCountMask = 63;
    public const int CellsPerVector = 8;
    public const int Size = (TreeDefinition.MaxTreeCount + 4) << WindowBits;

    /// <summary>The bytes from the first step to the first yield.</summary>
    public const int YieldsOffset = Size * sizeof(ushort);

    /// <summary>Of the windows that start with a codeword and have <paramref name="left"/> more bits, how many of the first do not settle it.</summary>
    /// <remarks>A master of degree d is settled by a one within the next d + 1 bits.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Unsettled(int degree, int left) => ((((1 << left) - 1) >> (degree + 1)) + 1) & (-degree >> 31);

    /// <summary>The yield of a cell without symbols. It tells the way back to the start of the codeword.</summary>
    public static uint NoYield(int tree, int bitsPassed) => (uint)(tree | (bitsPassed << 8));

    public static (int Tree, int BitsPassed) WayBack(ulong noYield) => ((byte)noYield, (byte)(noYield >> 8));
}

/// <summary>Cells of a decoding table, from some index on.</summary>
/// <typeparam name="TYield">uint, for up to 3 bytes a cell, or ulong, for up to 7.</typeparam>
internal readonly unsafe struct Cells<TYield>(ushort* steps, TYield* yields)
    where TYield : unmanaged, IBinaryInteger<TYield>
{
    public readonly ushort* Steps = steps;
    public readonly TYield* Yields = yields;

    public static int MostBytes => sizeof(TYield) - 1;

    public static int CountShift => 8 * MostBytes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Cells<TYield> From(nint index) => new(Steps + index, Yields + index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong YieldAt(nint index) => ulong.CreateTruncating(Yields[index]);

    /// <summary>Sets a whole number of vectors, at least one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(nint count, int step, ulong yield)
    {
        Vector128<ushort> steps = Vector128.Create((ushort)step);
        Vector256<TYield> yields = Vector256.Create(TYield.CreateTruncating(yield));
        nint at = 0;
        do
        {
            steps.Store(Steps + at);
            yields.Store(Yields + at);
            if (Vector256<TYield>.Count < DecodeTable.CellsPerVector)
            {
                yields.Store(Yields + at + Vector256<TYield>.Count);
            }
        } while ((at += DecodeTable.CellsPerVector) < count);
    }
}
