using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MarkovPolytope.Compression.ContextBlocks;

/// <summary>How often a byte follows another.</summary>
internal readonly record struct Follower(int Symbol, int Count);

/// <summary>The bytes that follow <paramref name="Before"/>, and the sum of their counts.</summary>
internal readonly record struct PairRow(int Before, ArraySegment<Follower> Followers, int Total);

/// <summary>The counts of the pairs of neighbours in a block, in an array from the pool.</summary>
internal sealed class PairCounts : IDisposable
{
    private readonly Follower[] followers = ArrayPool<Follower>.Shared.Rent(256 * 256);
    private int followerCount;

    /// <param name="symbols">The block.</param>
    /// <param name="alphabet">All bytes that it has, without repeats.</param>
    public PairCounts(ReadOnlySpan<byte> symbols, uint[] alphabet)
    {
        int[] counts = ArrayPool<int>.Shared.Rent(256 * 256);
        foreach (uint before in alphabet)
        {
            counts.AsSpan(256 * (int)before, 256).Clear();
        }

        Count(symbols, counts);
        foreach (uint before in alphabet)
        {
            AddRow((int)before, counts.AsSpan(256 * (int)before, 256));
        }

        ArrayPool<int>.Shared.Return(counts);
        Rows.Sort(
            (first, second) => first.Total != second.Total ? second.Total - first.Total : first.Before - second.Before
        );
    }

    /// <summary>The rows that are not empty, largest first.</summary>
    public List<PairRow> Rows { get; } = new(256);

    public void Dispose() => ArrayPool<Follower>.Shared.Return(followers);

    /// <summary>Four parts take turns, so that in a run an increment seldom waits for the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Count(ReadOnlySpan<byte> symbols, int[] pairs)
    {
        nint part = (symbols.Length - 1) / 4;
        fixed (byte* start = symbols)
        fixed (int* counts = pairs)
        {
            for (byte* at = start, end = start + part; at < end; at++)
            {
                counts[PairAt(at)]++;
                counts[PairAt(at + part)]++;
                counts[PairAt(at + (2 * part))]++;
                counts[PairAt(at + (3 * part))]++;
            }

            for (byte* at = start + (4 * part); at < start + symbols.Length - 1; at++)
            {
                counts[PairAt(at)]++;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static nuint PairAt(byte* at) => BinaryPrimitives.ReadUInt16BigEndian(new(at, 2));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRow(int before, ReadOnlySpan<int> counts)
    {
        int end = followerCount,
            total = 0;
        for (int first = 0; first < 256; first += 64)
        {
            ulong absent = 0;
            for (int at = 0; at < 64; at += Vector256<int>.Count)
            {
                absent |=
                    (ulong)
                        Vector256.Equals(Vector256.Create(counts[(first + at)..]), default).ExtractMostSignificantBits()
                    << at;
            }

            for (ulong present = ~absent; present != 0; present &= present - 1)
            {
                int symbol = first + BitOperations.TrailingZeroCount(present);
                followers[end++] = new Follower(symbol, counts[symbol]);
                total += counts[symbol];
            }
        }

        if (total > 0)
        {
            Rows.Add(new PairRow(before, new(followers, followerCount, end - followerCount), total));
            followerCount = end;
        }
    }
}
