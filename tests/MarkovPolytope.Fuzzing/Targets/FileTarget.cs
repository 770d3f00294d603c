using System.Text;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Fuzzing.Targets;

/// <summary>Readers of text files. An input's first byte picks the reader and the file's name, and the rest is the file.</summary>
internal abstract class FileTarget(string name, params string[] extensions) : FuzzTarget(name)
{
    /// <summary>Each says whether it accepted the file.</summary>
    protected abstract Func<Stream, ReadContext, bool>[] Readers { get; }

    /// <summary>Each sample for each reader that accepts it, and a few of them in other encodings.</summary>
    public override IEnumerable<byte[]> Seeds()
    {
        byte[][] seeds =
        [
            .. from sample in Samples.With(extensions)
            from reader in Enumerable.Range(0, Readers.Length)
            let seed = (byte[])
                [(byte)((reader * extensions.Length) + extensions.IndexOf(sample.Extension)), .. sample.Bytes]
            where Run(seed)
            select seed,
        ];
        return seeds.Concat(
            new[] { Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, Encoding.UTF8 }.Zip(
                seeds.OrderBy(seed => seed.Length),
                (encoding, seed) =>
                    (byte[])
                        [
                            seed[0],
                            .. encoding.Preamble,
                            .. encoding.GetBytes(Encoding.UTF8.GetString(seed[1..]).ReplaceLineEndings("\r\n")),
                        ]
            )
        );
    }

    public override bool Run(byte[] input)
    {
        if (input is not [byte choice, .. byte[] file])
        {
            return false;
        }

        var (reader, extension) = Math.DivRem(choice, extensions.Length);
        return Readers[reader % Readers.Length](new MemoryStream(file), Named(extensions[extension]));
    }

    public static ReadContext Named(string extension) => new($"input{extension}", Assert.NotEmpty);

    protected static bool ReadSource(Stream file, ReadContext context)
    {
        var source = UnlessRefused(() => Files.ReadSource(file, context).Source);
        Assert.InRange(source?.Entropy ?? 0, 0, 16.001);
        return source is not null;
    }

    /// <summary>What we accept, we must be able to save and open again.</summary>
    protected static bool ReadProblem(Stream file, ReadContext context)
    {
        if (UnlessRefused(() => Files.ReadProblem(file, context)) is not MarkovProblem problem)
        {
            return false;
        }

        byte[] saved = Files.Write(problem, asJson: problem.TypeCount % 2 == 0);
        Assert.Equal(problem, Files.ReadProblem(new MemoryStream(saved), Named(".yaml")));
        return true;
    }
}
