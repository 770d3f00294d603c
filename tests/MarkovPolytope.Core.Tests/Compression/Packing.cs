using System.IO.Compression;
using MarkovPolytope.Compression;
using MarkovPolytope.Compression.Container;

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

    /// <summary>A file of one block, with the checksums that it would have if the block decoded to the data.</summary>
    public static byte[] FileOf(BlockKind kind, byte[] stored, byte[] data, byte version = 2)
    {
        var header = BlockHeader.Of(kind, data.Length, stored.Length);
        byte[] start = [.. ContainerFormat.Magic, version, .. new byte[header.HeaderSize], .. stored];
        header.Write(start.AsSpan(ContainerFormat.FileHeader.Length));
        uint checksum = Crc32C.Append(0, start, data);
        return
        [
            .. start,
            .. BitConverter.GetBytes(checksum),
            0,
            .. BitConverter.GetBytes(Crc32C.Append(checksum, [0])),
        ];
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

    /// <summary>A walk round <paramref name="kinds"/> bytes, with geometric steps from 1 up. At byte 0 it lingers with chance <paramref name="rest"/>.</summary>
    public static byte[] Walk(Random random, int length, double ratio, int kinds, double rest = 0)
    {
        var bytes = new byte[length];
        for (int at = 1; at < length; at++)
        {
            int step = bytes[at - 1] == 0 && random.NextDouble() < rest ? 0 : 1;
            while (step > 0 && random.NextDouble() < ratio)
            {
                step++;
            }

            bytes[at] = (byte)((bytes[at - 1] + step) % kinds);
        }

        return bytes;
    }

    public static byte[] Noise(Random random, int length)
    {
        var bytes = new byte[length];
        random.NextBytes(bytes);
        return bytes;
    }
}
