using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Compression.Container;

/// <summary>CRC-32C of long spans. The runtime supplies the step; three stripes run at once to hide its latency.</summary>
internal static class Crc32C
{
    private const int Stripe = 1024;

    // The register after a stripe of zeros, for each value of each of its bytes. A CRC is linear, so this joins the stripes.
    private static readonly uint[] AfterStripe = [.. Enumerable.Range(0, 4 * 256).Select(index =>
    {
        uint register = (uint)(index & 255) << (8 * (index >> 8));
        for (int at = 0; at < Stripe; at += 8)
        {
            register = BitOperations.Crc32C(register, 0UL);
        }

        return register;
    })];

    /// <summary>The CRC of the bytes that gave <paramref name="crc"/>, followed by <paramref name="bytes"/>. That of no bytes is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint Append(uint crc, ReadOnlySpan<byte> bytes)
    {
        uint register = ~crc;
        for (; bytes.Length >= 3 * Stripe; bytes = bytes[(3 * Stripe)..])
        {
            register = AppendStripes(register, bytes[..(3 * Stripe)]);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe uint AppendStripes(uint first, ReadOnlySpan<byte> threeStripes)
    {
        uint second = 0, third = 0;
        fixed (byte* start = threeStripes)
        {
            for (byte* at = start, end = start + Stripe; at < end; at += 8)
            {
                first = BitOperations.Crc32C(first, BinaryPrimitives.ReadUInt64LittleEndian(new(at, 8)));
                second = BitOperations.Crc32C(second, BinaryPrimitives.ReadUInt64LittleEndian(new(at + Stripe, 8)));
                third = BitOperations.Crc32C(third, BinaryPrimitives.ReadUInt64LittleEndian(new(at + (2 * Stripe), 8)));
            }
        }

        return Skip(Skip(first) ^ second) ^ third;
    }

    private static uint Skip(uint register) =>
        AfterStripe[register & 255] ^ AfterStripe[256 + ((register >> 8) & 255)] ^ AfterStripe[512 + ((register >> 16) & 255)] ^ AfterStripe[768 + (register >> 24)];
}
