using System.Buffers.Binary;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Compression.Coding;

/// <summary>How the inner loops hold a lane's next bits: in one register, from the top, with the byte that they came from in memory.</summary>
/// <remarks>The lowest one is a marker, and how far it has moved up tells how many bits were used. A refill gives at least 56.</remarks>
internal static unsafe class BitWindow
{
    /// <summary>A window that is empty until it is refilled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong At(long bit, byte* input, out byte* from)
    {
        from = input + (bit >> 3);
        return 1UL << (int)(bit & 7);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Refill(ref ulong window, ref byte* from)
    {
        Debug.Assert(window != 0, "A round does not shift the marker out.");
        window = ulong.TrailingZeroCount(window);
        window =
            (BinaryPrimitives.ReverseEndianness(Unsafe.ReadUnaligned<ulong>(from += window >> 3)) | 1)
            << (int)(window & 7);
    }

    /// <summary>The position of the window's first bit, given the offset of the byte that it came from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Position(ulong window, long from) => (8 * from) + BitOperations.TrailingZeroCount(window);

    /// <summary>Stops the JIT from giving registers to what the pointer leads to.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void KeepInMemory(void* cold) => _ = cold;
}
