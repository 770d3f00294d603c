using System.IO.Compression;
using MarkovPolytope.Compression;
using static MarkovPolytope.Tests.Compression.Packing;

namespace MarkovPolytope.Tests.Compression;

public sealed class StreamTests
{
    private static readonly byte[] Sample = File.ReadAllBytes("Samples/version1.aifv");
    private static readonly byte[] Original = File.ReadAllBytes("Samples/version1.original");

    // Enough chunks for threads to start, and for some chunks to be coded without a copy.
    private static readonly Lazy<(byte[] Data, byte[] File)> Long = new(() =>
    {
        var random = new Random(4);
        byte[][] parts =
        [
            .. Enumerable.Range(1, 4).Select(part => Geometric(random, 90_001, 0.2 * part)),
            Walk(random, 90_001, 0.5, 40, 0.9),
        ];
        var data = new MemoryStream();
        while (data.Length < 13_000_000)
        {
            data.Write(parts[random.Next(parts.Length)]);
        }

        return (data.ToArray(), Pack(new AifvCompressionOptions { ThreadCount = 1 }, data.ToArray()));
    });

    [Theory]
    [InlineData(1, int.MaxValue)]
    [InlineData(3, int.MaxValue)]
    [InlineData(2, 70_001)]
    public async Task Writing_makes_no_blocking_call_and_gives_the_same_file_in_any_pieces(int threads, int piece)
    {
        var (data, file) = Long.Value;
        var memory = new MemoryStream();
        var inner = new AsyncOnlyStream(memory);
        await using (var stream = new AifvStream(inner, new AifvCompressionOptions { ThreadCount = threads }))
        {
            await stream.FlushAsync();
            for (int at = 0, count; at < data.Length; at += count)
            {
                await stream.WriteAsync(data.AsMemory(at, count = Math.Min(piece, data.Length - at)));
            }
        }

        Assert.True(inner.IsDisposed);
        AssertSame(file, memory.ToArray());
    }

    [Theory]
    [InlineData(1, 13_500_000)]
    [InlineData(3, 13_500_000)]
    [InlineData(3, 1_000_003)]
    [InlineData(2, 4099)]
    public async Task Reading_gives_the_same_bytes_on_any_number_of_threads_and_in_any_pieces(int threads, int piece)
    {
        var (data, file) = Long.Value;
        MemoryStream blocking = new(),
            awaited = new();
        Expanding(new MemoryStream(file), threads).CopyTo(blocking, piece);
        await Expanding(new AsyncOnlyStream(new(file), canSeek: true), threads).CopyToAsync(awaited, piece);
        AssertSame(data, blocking.ToArray());
        AssertSame(data, awaited.ToArray());
    }

    [Fact]
    public void Damage_in_a_block_on_another_thread_leaves_only_true_bytes_in_the_buffer()
    {
        var (data, file) = Long.Value;
        byte[] damaged = [.. file],
            buffer = new byte[data.Length];
        damaged[file.Length / 2] ^= 1;
        using AifvStream stream = Expanding(new MemoryStream(damaged), 3);
        int at = 0;
        Expect.Error("CorruptFile", () =>
        {
            for (int count; (count = stream.Read(buffer.AsSpan(at))) > 0; )
            {
                at += count;
            }
        });
        Assert.InRange(at, data.Length / 3, 2 * data.Length / 3);
        AssertSame([.. data[..at], .. new byte[data.Length - at]], buffer);
        Expect.Error("TruncatedFile", () => Unpack(file[..^1000]));
    }

    [Fact]
    public async Task Joined_files_are_read_from_a_stream_that_yields_a_byte_at_a_time()
    {
        var inner = new AsyncOnlyStream(new([.. Sample, .. Pack(), .. Sample]), mostPerRead: 1);
        var memory = new MemoryStream();
        await using (var stream = new AifvStream(inner, CompressionMode.Decompress))
        {
            await stream.CopyToAsync(memory);
        }

        Assert.True(inner.IsDisposed);
        AssertSame([.. Original, .. Original], memory.ToArray());
    }

    [Fact]
    public void Only_whole_files_may_follow_a_file()
    {
        AssertSame([.. Original, .. "ab"u8], Unpack([.. Pack(), .. Sample, .. Pack("ab"u8.ToArray())]));
        Expect.Error("CorruptFile", () => Unpack([.. Sample, .. "AI"u8]), "follow its end", $"byte {Sample.Length}");
        Expect.Error("CorruptFile", () => Unpack([.. Sample, 0, .. Sample]), "follow its end");
        Expect.Error("TruncatedFile", () => Unpack([.. Sample, .. Sample[..4]]));
        Expect.Error("TruncatedFile", () => Unpack([.. Sample, .. Sample[..^1]]));
        Expect.Error("CorruptFile", () => Unpack([.. Sample, .. Sample[..5], 4, 20, 13, .. new byte[17]]), "is none");
    }

    [Fact]
    public async Task The_older_forms_of_asynchronous_calls_do_not_block_either()
    {
        var memory = new MemoryStream();
        await using (var stream = new AifvStream(new AsyncOnlyStream(memory), CompressionLevel.Fastest))
        {
            byte[] data = Long.Value.Data;
            await Task.Factory.FromAsync(stream.BeginWrite, stream.EndWrite, data, 0, 9_000_000, null);
        }

        memory.Position = 0;
        await using var reading = new AifvStream(new AsyncOnlyStream(memory), CompressionMode.Decompress);
        var buffer = new byte[12];
        Assert.Equal(10, await Task.Factory.FromAsync(reading.BeginRead, reading.EndRead, buffer, 2, 10, null));
        Assert.Equal(Long.Value.Data[..10], buffer[2..]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(1500)]
    [InlineData(2721)]
    public async Task A_waiting_read_can_be_cancelled_and_loses_nothing(int stallAt)
    {
        var inner = new AsyncOnlyStream(new(Sample)) { StallAt = stallAt };
        await using var stream = new AifvStream(inner, CompressionMode.Decompress);
        using var source = new CancellationTokenSource();
        var memory = new MemoryStream();
        Task copying = stream.CopyToAsync(memory, source.Token);
        await inner.Stalled.Task;
        Assert.Throws<InvalidOperationException>(() => stream.ReadByte());
        await source.CancelAsync();
        var error = await Assert.ThrowsAnyAsync<OperationCanceledException>(() => copying);
        Assert.Equal(source.Token, error.CancellationToken);

        inner.StallAt = long.MaxValue;
        await stream.CopyToAsync(memory);
        AssertSame(Original, memory.ToArray());
    }

    [Theory]
    [InlineData(100)]
    [InlineData(13_000_000)]
    public async Task A_cancelled_write_or_flush_leaves_no_end_mark(int length)
    {
        var memory = new MemoryStream();
        var inner = new AsyncOnlyStream(memory) { StallAt = 5 };
        var stream = new AifvStream(inner, CompressionMode.Compress);
        using var source = new CancellationTokenSource();
        Task writing = Task.Run(async () =>
        {
            await stream.WriteAsync(Long.Value.Data.AsMemory(0, length), source.Token);
            await stream.FlushAsync(source.Token);
        });
        await inner.Stalled.Task;
        await source.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => writing);
        inner.StallAt = long.MaxValue;
        await stream.DisposeAsync();
        Expect.Error("TruncatedFile", () => Unpack(memory.ToArray()));
    }

    [Fact]
    public async Task A_call_that_is_cancelled_beforehand_changes_nothing()
    {
        var memory = new MemoryStream();
        var cancelled = new CancellationToken(true);
        await using (var stream = new AifvStream(new AsyncOnlyStream(memory), CompressionMode.Compress))
        {
            Assert.True(stream.WriteAsync(Sample, cancelled).AsTask().IsCanceled);
            Assert.True(stream.FlushAsync(cancelled).IsCanceled);
            await stream.WriteAsync(Original);
        }

        AssertSame(Original, Unpack(memory.ToArray()));
    }

    [Fact]
    public async Task Flushed_bytes_are_read_without_waiting_for_more()
    {
        var memory = new MemoryStream();
        await using var writing = new AifvStream(new AsyncOnlyStream(memory), CompressionMode.Compress);
        await writing.WriteAsync(Original);
        await writing.FlushAsync();
        var inner = new AsyncOnlyStream(new(memory.ToArray())) { StallAt = memory.Length };
        var buffer = new byte[2 * Original.Length];
        await Expanding(inner, 2).ReadAtLeastAsync(buffer, Original.Length).AsTask().WaitAsync(TimeSpan.FromMinutes(1));
        AssertSame(Original, buffer[..Original.Length]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2_999_999)]
    [InlineData(5_999_999)]
    public void Output_past_the_limit_is_refused_over_all_joined_files(long limit)
    {
        byte[] one = Pack(new byte[3_000_000]);
        var memory = new MemoryStream();
        Expect.Error("OutputLimitExceeded", () => Limited(limit).CopyTo(memory), "limit");
        Assert.InRange(memory.Length, limit - (1 << 20), limit);

        memory.SetLength(0);
        Limited(6_000_000).CopyTo(memory);
        Assert.Equal(6_000_000, memory.Length);

        AifvStream Limited(long most) =>
            new(new MemoryStream([.. one, .. one]), CompressionMode.Decompress) { MaxOutputLength = most };
    }

    [Fact]
    public void A_limit_must_make_sense()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            new AifvStream(Stream.Null, CompressionMode.Decompress) { MaxOutputLength = -1 }
        );
        Assert.Throws<NotSupportedException>(() =>
            new AifvStream(Stream.Null, CompressionMode.Compress) { MaxOutputLength = 1 }
        );
    }

    private static AifvStream Expanding(Stream inner, int threads) =>
        new(inner, CompressionMode.Decompress, new AifvCompressionOptions { ThreadCount = threads }, leaveOpen: true);
}
