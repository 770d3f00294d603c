using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Compression.Container;

/// <summary>CRC-32C of long spans. The runtime supplies the step; six stripes run at once to hide its latency.</summary>
internal static class Crc32C
{
    // Not a power of two, so that the stripes fall on different cache sets.
    private const int Stripe = 1024 + 64;
    private const int Stripes = 6 * Stripe;

    // What 2^i bytes of zeros multiply the register by: x^8, x^16, x^32 and so on.
    private static readonly uint[] Powers = SquaresOf(1 << (31 - 8));

    // The register after a stripe of zeros, for each value of each of its bytes. A CRC is linear, so this joins the stripes.
    private static readonly uint[] AfterStripe =
    [
        .. Enumerable
            .Range(0, 4 * 256)
            .Select(index =>
            {
                uint register = (uint)(index & 255) << (8 * (index >> 8));
                for (int at = 0; at < Stripe; at += 8)
                {
                    register = BitOperations.Crc32C(register, 0UL);
                }

                return register;
            }),
    ];

    /// <summary>The CRC of the bytes that gave <paramref name="crc"/>, followed by <paramref name="bytes"/>. That of no bytes is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint Append(uint crc, ReadOnlySpan<byte> bytes)
    {
        uint register = ~crc;
        for (; bytes.Length >= Stripes; bytes = bytes[Stripes..])
        {
            register = AppendStripes(register, bytes[..Stripes]);
        }

        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            register = BitOperations.Crc32C(register, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte value in bytes)
        {
            register = BitOperations.Crc32C(register, value);
        }

        return ~register;
    }

    /// <summary>The CRC of two spans in a row, from the CRC of each.</summary>
    public static uint Join(uint first, uint second, int secondLength)
    {
        for (uint left = (uint)secondLength; left != 0; left &= left - 1)
        {
            first = Multiply(first, Powers[BitOperations.TrailingZeroCount(left)]);
        }

        return first ^ second;
    }

    /// <summary>The product of two remainders. As in a CRC, the highest bit stands for 1 and the lowest for x^31.</summary>
    private static uint Multiply(uint first, uint second)
    {
        ulong product = 0;
        for (; second != 0; second &= second - 1)
        {
            product ^= (ulong)first << (BitOperations.TrailingZeroCount(second) + 1);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe uint AppendStripes(uint first, ReadOnlySpan<byte> stripes)
    {
        uint second = 0,
            third = 0,
            fourth = 0,
            fifth = 0,
            sixth = 0;
        fixed (byte* start = stripes)
        {
            for (byte* at = start, end = start + Stripe; at < end; at += 8)
            {
                first = Step(first, at);
                second = Step(second, at + Stripe);
                third = Step(third, at + (2 * Stripe));
                fourth = Step(fourth, at + (3 * Stripe));
                fifth = Step(fifth, at + (4 * Stripe));
                sixth = Step(sixth, at + (5 * Stripe));
            }
        }

        return Skip(Skip(Skip(Skip(Skip(first) ^ second) ^ third) ^ fourth) ^ fifth) ^ sixth;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe uint Step(uint register, byte* at) =>
        BitOperations.Crc32C(register, BinaryPrimitives.ReadUInt64LittleEndian(new(at, 8)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Skip(uint register) =>
        AfterStripe[register & 255]
        ^ AfterStripe[256 + ((register >> 8) & 255)]
        ^ AfterStripe[512 + ((register >> 16) & 255)]
        ^ AfterStripe[768 + (register >> 24)];
}
