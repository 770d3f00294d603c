using System.IO.Compression;
using MarkovPolytope.Compression;

namespace MarkovPolytope.Benchmarks.Compression;

/// <summary>An entropy coder that works from memory to memory on one thread, building its tables as it goes.</summary>
internal interface ICoder
{
    /// <returns>The compressed size.</returns>
    int Compress(byte[] data, byte[] packed);

    void Expand(ArraySegment<byte> packed, byte[] data);
}

/// <summary>A stream that is written and read up to <paramref name="pieceLength"/> bytes a call.</summary>
internal sealed class StreamCoder(Func<Stream, CompressionMode, Stream> wrap, int pieceLength = 1 << 30) : ICoder
{
    public static StreamCoder Aifv(AifvCompressionOptions options, int threadCount = 1, int pieceLength = 1 << 30) =>
        new(
            (stream, mode) => new AifvStream(stream, mode, options with { ThreadCount = threadCount }, leaveOpen: true),
            pieceLength
        );

    public int Compress(byte[] data, byte[] packed)
    {
        using var memory = new MemoryStream(packed);
        using (Stream stream = wrap(memory, CompressionMode.Compress))
        {
            for (int at = 0; at < data.Length; at += pieceLength)
            {
                stream.Write(data, at, Math.Min(pieceLength, data.Length - at));
            }
        }

        return (int)memory.Position;
    }

    public void Expand(ArraySegment<byte> packed, byte[] data)
    {
        using Stream stream = wrap(
            new MemoryStream(packed.Array!, packed.Offset, packed.Count),
            CompressionMode.Decompress
        );
        for (int at = 0; at < data.Length; at += pieceLength)
        {
            stream.ReadExactly(data, at, Math.Min(pieceLength, data.Length - at));
        }
    }
}
