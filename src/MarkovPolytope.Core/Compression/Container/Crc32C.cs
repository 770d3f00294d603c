using System.Buffers.Binary;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MarkovPolytope.Compression.Container;

/// <summary>CRC-32C of long spans. The runtime supplies the step; three stripes run at once to hide its latency.</summary>
/// <remarks>Long spans are first folded to a few kilobytes with the same CRC, by exclusive or alone, which is faster than the step.</remarks>
internal static class Crc32C
{
    // The CRC's polynomial divides x^5424 + x^4146 + x^3859 + 1, and so its eighth power, which has the same terms in x^8.
    // So a byte can be cleared, and be added to the three bytes that lie this far after it, without changing the CRC.
    private const int FarLag = 5424;
    private const int MiddleLag = FarLag - 3859;
    private const int NearLag = FarLag - 4146;
    private const int FoldStep = 64;
    private const int RingLength = 8192;
    private const int LeastToFold = 3 * FarLag;

    // Two sets of stripes cover what a fold leaves.
    private const int Stripe = FarLag / 6;
    private const int Stripes = 3 * Stripe;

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

    /// <summary>The CRC of the bytes that gave <paramref name="crc"/>, followed by one or two spans. That of no bytes is 0.</summary>
    public static uint Append(uint crc, ReadOnlySpan<byte> first, ReadOnlySpan<byte> second = default)
    {
        if (second.Length < FarLag + (2 * FoldStep) && first.Length >= LeastToFold)
        {
            return ~Advance(~Append(crc, [], first), second);
        }

        return
            second.Length >= FarLag + (2 * FoldStep)
            && first.Length + second.Length >= LeastToFold
            && Vector128.IsHardwareAccelerated
            ? ~Fold(~crc, first, second)
            : ~Advance(Advance(~crc, first), second);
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

    /// <summary>Clears all but the last bytes, and takes the CRC of those. A ring holds the bytes that were cleared last.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe uint Fold(uint register, ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        // After its odd bytes the first span is whole steps, so that none lies across the two.
        register = Advance(register, first[..(first.Length % FoldStep)]);
        first = first[(first.Length % FoldStep)..];
        byte* ring = stackalloc byte[RingLength + (2 * FoldStep)];
        ring += -(nint)ring & (FoldStep - 1);
        new Span<byte>(ring, RingLength + FoldStep).Clear();

        // The register counts as part of the first four bytes, and only those read this place at the far lag.
        BinaryPrimitives.WriteUInt32LittleEndian(new(ring + RingLength - FarLag, sizeof(uint)), register);
        int cleared = first.Length + ((second.Length - FarLag) & -FoldStep);
        Debug.Assert(
            cleared >= Math.Max(first.Length, FarLag),
            "The rest lies in the second span, and after the register."
        );
        fixed (
            byte* firstStart = first,
                secondStart = second
        )
        {
            for (int at = 0, count; at < cleared; at += count)
            {
                // A piece ends when one of the four places has gone round. The ring's start is repeated after its end.
                int to = at & (RingLength - 1),
                    near = (at - NearLag) & (RingLength - 1),
                    middle = (at - MiddleLag) & (RingLength - 1),
                    far = (at - FarLag) & (RingLength - 1),
                    foremost = Math.Max(Math.Max(to, near), Math.Max(middle, far));
                count =
                    to == 0
                        ? FoldStep
                        : Math.Min(
                            (at < first.Length ? first.Length : cleared) - at,
                            (RingLength - foremost + FoldStep - 1) & -FoldStep
                        );
                Debug.Assert(foremost + count <= RingLength + FoldStep, "A piece stays within the ring.");
                Add(
                    at < first.Length ? firstStart + at : secondStart + (at - first.Length),
                    ring + near,
                    ring + middle,
                    ring + far,
                    ring + to,
                    count
                );
                if (to == 0)
                {
                    Unsafe.CopyBlock(ring + RingLength, ring, FoldStep);
                }
            }
        }

        int restLength = first.Length + second.Length - cleared;
        byte* rest = stackalloc byte[FarLag + FoldStep];
        second[^restLength..].CopyTo(new Span<byte>(rest, restLength));
        foreach (int lag in (ReadOnlySpan<int>)[NearLag, MiddleLag, FarLag])
        {
            int at = 0;
            for (; at + Vector128<byte>.Count <= lag; at += Vector128<byte>.Count)
            {
                (Vector128.Load(rest + at) ^ Vector128.Load(ring + ((cleared - lag + at) & (RingLength - 1)))).Store(
                    rest + at
                );
            }

            for (; at < lag; at++)
            {
                rest[at] ^= ring[(cleared - lag + at) & (RingLength - 1)];
            }
        }

        return Advance(0, new ReadOnlySpan<byte>(rest, restLength));
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Add(byte* first, byte* second, byte* third, byte* fourth, byte* sum, nint count)
    {
        for (nint at = 0; at < count; at += FoldStep)
        {
            (
                Vector256.Load(first + at)
                ^ Vector256.Load(second + at)
                ^ Vector256.Load(third + at)
                ^ Vector256.Load(fourth + at)
            ).Store(sum + at);
            (
                Vector256.Load(first + at + 32)
                ^ Vector256.Load(second + at + 32)
                ^ Vector256.Load(third + at + 32)
                ^ Vector256.Load(fourth + at + 32)
            ).Store(sum + at + 32);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint Advance(uint register, ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= Stripes; bytes = bytes[Stripes..])
        {
            register = AdvanceStripes(register, bytes[..Stripes]);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe uint AdvanceStripes(uint first, ReadOnlySpan<byte> stripes)
    {
        uint second = 0,
            third = 0;
        fixed (byte* start = stripes)
        {
            for (byte* at = start, end = start + Stripe; at < end; at += 8)
            {
                first = Step(first, at);
                second = Step(second, at + Stripe);
                third = Step(third, at + (2 * Stripe));
            }
        }

        return Skip(Skip(first) ^ second) ^ third;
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
