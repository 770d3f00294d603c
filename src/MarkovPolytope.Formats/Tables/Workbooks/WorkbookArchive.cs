using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Tables;

/// <summary>Checks what the workbook library does not: an archive's size and checksums, and formulas without a value.</summary>
internal static partial class WorkbookArchive
{
    private static readonly uint[] CrcOfByte =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(value =>
                Enumerable.Range(0, 8).Aggregate((uint)value, (crc, _) => (crc >> 1) ^ ((crc & 1) * 0xEDB88320))
            ),
    ];

    /// <summary>Gives the most text that a sheet may make.</summary>
    public static long Check(Stream stream, ReadContext context)
    {
        stream.Position = 0;
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (!archive.Entries.Any(entry => entry.FullName.Contains("workbook", StringComparison.OrdinalIgnoreCase)))
        {
            throw context.Locate(
                FormatErrors.UnreadableText.With(
                    $"The file is a zip archive, but no Excel workbook. Unpack it, or save it as .xlsx or CSV."
                ),
                0
            );
        }

        // The runtime unpacks no more of an entry than its stated length.
        double size = archive.Entries.Sum(entry => (double)entry.Length);
        long most = Math.Max(Limits.FileBytes, Limits.PackingRatio * stream.Length);
        if (size > Math.Min(most, Limits.WorkbookBytes))
        {
            throw context.Locate(
                size > Limits.WorkbookBytes ? TooLarge() : Gzip.GrowsTooMuch("If you trust it, save the sheet as CSV."),
                0
            );
        }

        bool hasBareFormula = false;
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            hasBareFormula |= Scan(entry, context.Cancellation);
        }

        if (hasBareFormula)
        {
            context.Warn(
                "Some formulas have no stored value, and read as blank cells. Open the workbook in a spreadsheet, and save it.",
                0
            );
        }

        return Math.Min(most, Limits.WorkbookBytes / 2);
    }

    public static MarkovPolytopeException TooLarge() =>
        FormatErrors.InputTooLarge.With(
            $"The workbook unpacks to more than {Limits.WorkbookBytes >> 20} MiB. Save the sheet as CSV."
        );

    // Libraries that write workbooks cannot work out a formula. One that gives text may well give none.
    [GeneratedRegex("""<c (?![^<>]*t="str")[^<>]*><f\b[^<>]*(/>|>[^<>]*</f>)(<v ?/>|<v></v>)?</c>""")]
    private static partial Regex BareFormula();

    /// <summary>Whether the entry has a formula without a value. It throws if the entry does not match its checksum.</summary>
    private static bool Scan(ZipArchiveEntry entry, CancellationToken cancellation)
    {
        const int Overlap = 1 << 10;
        using Stream bytes = entry.Open();
        byte[] piece = new byte[Overlap + Math.Clamp(entry.Length, 1, 1 << 15)];
        var (crc, isFound) = (uint.MaxValue, false);
        for (int count; (count = bytes.Read(piece.AsSpan(Overlap))) > 0; piece.AsSpan(count, Overlap).CopyTo(piece))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (byte value in piece.AsSpan(Overlap, count))
            {
                crc = CrcOfByte[(byte)(crc ^ value)] ^ (crc >> 8);
            }

            ReadOnlySpan<byte> filled = piece.AsSpan(0, Overlap + count);
            isFound =
                isFound || (filled.IndexOf("><f"u8) >= 0 && BareFormula().IsMatch(Encoding.Latin1.GetString(filled)));
        }

        return ~crc == entry.Crc32
            ? isFound
            : throw new InvalidDataException($"The checksum of {entry.FullName} is wrong.");
    }
}
