using System.Buffers.Binary;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MarkovPolytope.Compression.Container;

/// <summary>CRC-32C of long spans. The runtime supplies the step; six stripes run at once to hide its latency.</summary>
/// <remarks>
/// Where the processor has a carry-less multiplier, that works on one more stripe meanwhile.
/// In a remainder, as in a CRC, the highest bit stands for 1 and the lowest for x^31.
/// </remarks>
internal static class Crc32C
{
    private const uint One = 1u << 31;
    private const int LeastToStripe = 512;
    private const int StripeCount = 6;

    // The bytes that a round takes from each of the stripes, and from the multiplier's.
    private const int StripeStep = 24;
    private const int FoldStep = 32;

    // What 2^i bytes of zeros multiply the register by: x^8, x^16, x^32 and so on.
    private static readonly uint[] Powers = SquaresOf(One >> 8);

    // These move the two halves of a vector on by 256 bits: x^(256 + 31) and x^(256 − 33).
    private static readonly Vector128<ulong> FoldFactors = Vector128.Create(
        (ulong)AfterZeros(One >> 31, FoldStep),
        AfterZeros(One >> 31, FoldStep - 8)
    );

    /// <summary>The CRC of the bytes that gave <paramref name="crc"/>, followed by one or two spans. That of no bytes is 0.</summary>
    public static uint Append(uint crc, ReadOnlySpan<byte> first, ReadOnlySpan<byte> second = default) =>
        ~Advance(Advance(~crc, first), second);

    /// <summary>The CRC of two spans in a row, from the CRC of each.</summary>
    public static uint Join(uint first, uint second, int secondLength) => AfterZeros(first, secondLength) ^ second;

    private static uint AfterZeros(uint register, int byteCount)
    {
        for (uint left = (uint)byteCount; left != 0; left &= left - 1)
        {
            register = Multiply(register, Powers[BitOperations.TrailingZeroCount(left)]);
        }

        return register;
    }

    private static uint Multiply(uint first, uint second)
    {
        ulong product = 0;
        if (Pclmulqdq.IsSupported)
        {
            product = Pclmulqdq
                .CarrylessMultiply(Vector128.CreateScalar((ulong)first << 1), Vector128.CreateScalar((ulong)second), 0)
                .ToScalar();
        }
        else
        {
            for (; second != 0; second &= second - 1)
            {
                product ^= (ulong)first << (BitOperations.TrailingZeroCount(second) + 1);
            }
        }

        return BitOperations.Crc32C(0, (uint)product) ^ (uint)(product >> 32);
    }

    private static uint[] SquaresOf(uint first)
    {
        var squares = new uint[31];
        for (int i = 0; i < squares.Length; i++, first = Multiply(first, first))
        {
            squares[i] = first;
        }

        return squares;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint Advance(uint register, ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length >= LeastToStripe)
        {
            register = AdvanceStripes(register, ref bytes);
        }

        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            register = BitOperations.Crc32C(register, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte value in bytes)
        {
            register = BitOperations.Crc32C(register, value);
        }

        return register;
    }

    /// <summary>Takes all whole rounds off the front. A CRC is linear, so the stripes start at 0 and are joined at the end.</summary>
    private static unsafe uint AdvanceStripes(uint register, ref ReadOnlySpan<byte> bytes)
    {
        int foldStep = Pclmulqdq.IsSupported ? FoldStep : 0,
            rounds = (bytes.Length - foldStep) / (foldStep + (StripeCount * StripeStep)),
            stripe = rounds * StripeStep,
            foldLength = (rounds + 1) * foldStep;
        Debug.Assert(foldLength + (StripeCount * stripe) <= bytes.Length, "The stripes lie within the span.");
        uint* registers = stackalloc uint[1 + StripeCount];
        registers[0] = register;
        fixed (byte* start = bytes)
        {
            RunStripes(registers, (ulong*)start, start + foldLength, stripe);
        }

        bytes = bytes[(foldLength + (StripeCount * stripe))..];
        uint skip = AfterZeros(One, stripe);
        for (int next = 1; next <= StripeCount; next++)
        {
            registers[0] = Multiply(registers[0], skip) ^ registers[next];
        }

        return registers[0];
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static unsafe void RunStripes(uint* registers, ulong* folded, byte* at, nint stripe)
    {
        Vector128<ulong> factors = FoldFactors,
            low = Vector128.Load(folded) ^ Vector128.CreateScalar((ulong)registers[0]),
            high = Vector128.Load(folded + 2);
        ulong first = 0,
            second = 0,
            third = 0,
            fourth = 0,
            fifth = 0,
            sixth = 0;
        nint half = 3 * stripe;
        for (byte* end = at + stripe; at < end; at += StripeStep)
        {
            if (Pclmulqdq.IsSupported)
            {
                folded += FoldStep / sizeof(ulong);
                low = Fold(low, factors) ^ Vector128.Load(folded);
                high = Fold(high, factors) ^ Vector128.Load(folded + 2);
            }

            first = Steps(first, at);
            second = Steps(second, at + stripe);
            third = Steps(third, at + (2 * stripe));
            fourth = Steps(fourth, at + half);
            fifth = Steps(fifth, at + half + stripe);
            sixth = Steps(sixth, at + half + (2 * stripe));
        }

        if (Pclmulqdq.IsSupported)
        {
            registers[0] = BitOperations.Crc32C(BitOperations.Crc32C(0, low[0]), low[1]);
            registers[0] = BitOperations.Crc32C(BitOperations.Crc32C(registers[0], high[0]), high[1]);
        }

        (registers[1], registers[2], registers[3]) = ((uint)first, (uint)second, (uint)third);
        (registers[4], registers[5], registers[6]) = ((uint)fourth, (uint)fifth, (uint)sixth);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ulong> Fold(Vector128<ulong> bits, Vector128<ulong> factors) =>
        Pclmulqdq.CarrylessMultiply(bits, factors, 0x00) ^ Pclmulqdq.CarrylessMultiply(bits, factors, 0x11);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe ulong Steps(ulong register, byte* at) => Step(Step(Step(register, at), at + 8), at + 16);

    // The runtime's step would narrow and widen the register each time, which takes a cycle more.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe ulong Step(ulong register, byte* at) =>
        Sse42.X64.IsSupported
            ? Sse42.X64.Crc32(register, *(ulong*)at)
            : BitOperations.Crc32C((uint)register, BinaryPrimitives.ReadUInt64LittleEndian(new(at, 8)));
}
