using System.Text;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Transitions;

namespace MarkovPolytope.Fuzzing.Targets;

/// <summary>
/// Readers of text files. An input's first byte picks the reader and the file's name, and the rest is the file. Or else
/// the first byte is <see cref="Edited"/> or more, the second picks an original, and the rest is edits to it.
/// </summary>
internal abstract class FileTarget(string name, params string[] extensions) : FuzzTarget(name)
{
    private const byte Edited = 128;

    /// <summary>Each says whether it accepted the file.</summary>
    protected abstract Func<Stream, ReadContext, bool>[] Readers { get; }

    /// <summary>Files to start from besides the project's samples.</summary>
    protected virtual IEnumerable<(string Extension, byte[] Bytes)> MoreSamples => [];

    /// <summary>Each sample for each reader that accepts it.</summary>
    private byte[][] Originals =>
        field ??= [
            .. from sample in Samples.With(extensions).Concat(MoreSamples)
            from reader in Enumerable.Range(0, Readers.Length)
            let choice = (byte)((reader * extensions.Length) + extensions.IndexOf(sample.Extension))
            where Read(choice, sample.Bytes)
            select (byte[])[choice, .. sample.Bytes],
        ];

    public override IEnumerable<byte[]> Seeds()
    {
        Encoding[] encodings = [Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, Encoding.UTF8];
        return
        [
            .. Originals,
            .. encodings.Zip(Originals.OrderBy(seed => seed.Length), InEncoding),
            .. Originals.Select((_, index) => UnchangingEdits((byte)index)),
        ];

        static byte[] InEncoding(Encoding encoding, byte[] seed) =>
            [seed[0], .. encoding.Preamble, .. encoding.GetBytes(TextOf(seed).ReplaceLineEndings("\r\n"))];

        // Each puts a value in its own place.
        static byte[] UnchangingEdits(byte original) => [Edited, original, 10, 9, 0, 0, 10, 20, 0, 0, 10, 40, 0, 0];
    }

    public override void Prepare() => _ = Originals;

    public override bool Run(byte[] input)
    {
        if (input is not [>= Edited, byte index, .. byte[] edits])
        {
            return input is [byte choice, .. byte[] file] && Read(choice, file);
        }

        byte[] original = Originals[index % Originals.Length];
        string text = TextEdits.Apply(TextOf(original), edits);
        try
        {
            return Read(original[0], Encoding.UTF8.GetBytes(text));
        }
        catch (Exception error)
        {
            throw new InvalidDataException($"This file fails:\n{text}\n", error);
        }
    }

    public static ReadContext Named(string extension) => new($"input{extension}", Assert.NotEmpty);

    protected static bool ReadSource(Stream file, ReadContext context)
    {
        var source = UnlessRefused(() => Files.ReadSource(file, context).Source, context.File);
        Assert.InRange(source?.Entropy ?? 0, 0, 16.001);
        return source is not null;
    }

    /// <summary>Saving may be refused, but what we do save must open again.</summary>
    protected static bool ReadProblem(Stream file, ReadContext context)
    {
        if (UnlessRefused(() => Files.ReadProblem(file, context), context.File) is not MarkovProblem problem)
        {
            return false;
        }

        if (UnlessRefused(() => Files.Write(problem, asJson: problem.TypeCount % 2 == 0)) is { } saved)
        {
            Assert.Equal(problem, Files.ReadProblem(new MemoryStream(saved), Named(".yaml")));
        }

        // A table gives a name to each state that lacks one, so the two are compared as tables.
        if (problem is ListedProblem listed && UnlessRefused(() => TableOf(listed)) is { } table)
        {
            Assert.Equal(table, TableOf((ListedProblem)Files.ReadProblem(new MemoryStream(table), Named(".csv"))));
        }

        return true;
    }

    private static string TextOf(byte[] seed) => Encoding.UTF8.GetString(seed.AsSpan(1));

    private bool Read(byte choice, byte[] file)
    {
        var (reader, extension) = Math.DivRem(choice, extensions.Length);
        return Readers[reader % Readers.Length](new MemoryStream(file), Named(extensions[extension]));
    }

    private static byte[] TableOf(ListedProblem problem)
    {
        var table = new MemoryStream();
        TableWriter.Write(problem, table);
        return table.ToArray();
    }
}
