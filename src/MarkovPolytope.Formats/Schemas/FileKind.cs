using System.Globalization;
using MarkovPolytope.Compression;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Families;

namespace MarkovPolytope.Formats.Schemas;

/// <summary>A kind of document: the name in its <c>format</c> key, and the key that tells it when that is left out.</summary>
internal sealed record FileKind(string Format, string Noun, string? TellingKey = null, int Version = 1)
{
    public static readonly FileKind Problem = new(
        "markov-problem",
        "a problem with listed states",
        "types",
        Version: 2
    );
    public static readonly FileKind Source = new("aifv-source", "a source", "symbols");

    // Most files have symbols, so the source comes last.
    private static readonly Lazy<FileKind[]> Kinds = new(() =>
        [
            Problem,
            .. CodeFamily
                .All.SelectMany(family => family.OtherKinds.Prepend(family.ProblemKind).Prepend(family.CodeKind))
                .Except([Source]),
            Source,
        ]
    );

    private static FileKind[] All => Kinds.Value;

    public Pair FormatPair => new("format", new TextNode(FormattableString.Invariant($"{Format}/{Version}")));

    /// <summary>Null if nothing tells. The version is checked first, since a newer file may have keys that are unknown here.</summary>
    public static FileKind? Of(Node document, ReadContext context)
    {
        if (ValueOf("format") is not TextNode { IsAbsent: false } format)
        {
            return Array.Find(All, kind => kind.TellingKey is { } key && ValueOf(key) is not null);
        }

        if (
            format.Text.Trim().Split('/') is not [string name, string number]
            || Array.Find(All, kind => kind.Format.Equals(name, StringComparison.OrdinalIgnoreCase)) is not { } named
            || !int.TryParse(number, CultureInfo.InvariantCulture, out int version)
            || version < 1
        )
        {
            throw context.Locate(
                FormatErrors.WrongKindOfFile.With(
                    $"The format {VisibleText.Quote(format.Text)} is none of {string.Join(", ", All.Select(kind => $"{kind.Format}/{kind.Version}"))}."
                ),
                format.Line
            );
        }

        return version <= named.Version
            ? named
            : throw context.Locate(
                CompressionErrors.NewerFormat.With(
                    $"The format {named.Format}/{version} is newer than version {named.Version} that this release reads. Update MarkovPolytope."
                ),
                format.Line
            );

        Node? ValueOf(string key) =>
            (document as MapNode)
                ?.Pairs.FirstOrDefault(pair => pair.Key.Equals(key, StringComparison.OrdinalIgnoreCase))
                .Value;
    }
}
