using System.IO.Compression;
using MarkovPolytope.Compression;

namespace MarkovPolytope.Tests.Compression;

internal static class Packing
{
    /// <summary>Compresses the parts, with a flush after each but the last.</summary>
    public static byte[] Pack(AifvCompressionOptions options, params byte[][] parts)
    {
        var memory = new MemoryStream();
        using (var stream = new AifvStream(memory, options))
        {
            foreach (byte[] part in parts)
            {
                stream.Flush();
                stream.Write(part);
            }
        }

        return memory.ToArray();
    }

    public static byte[] Pack(params byte[][] parts) => Pack(new AifvCompressionOptions(), parts);

    public static byte[] Unpack(byte[] file)
    {
        var memory = new MemoryStream();
        using var stream = new AifvStream(new MemoryStream(file), CompressionMode.Decompress);
        stream.CopyTo(memory);
        return memory.ToArray();
    }

    /// <summary>Like Assert.Equal, but quick on megabytes.</summary>
    public static void AssertSame(byte[] expected, byte[] actual) =>
        Assert.Equal((expected.Length, expected.Length), (actual.Length, expected.AsSpan().CommonPrefixLength(actual)));

    /// <summary>Bytes of at most <paramref name="kinds"/> kinds, each kind <paramref name="ratio"/> times as likely as the one before.</summary>
    public static byte[] Geometric(Random random, int length, double ratio, int kinds = 256) =>
        [
            .. Enumerable
                .Range(0, length)
                .Select(_ => (byte)(37 * ((int)(Math.Log(1 - random.NextDouble()) / Math.Log(ratio)) % kinds))),
        ];

    public static byte[] Noise(Random random, int length)
    {
        var bytes = new byte[length];
        random.NextBytes(bytes);
        return bytes;
    }
}
