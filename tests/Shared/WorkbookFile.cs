using System.Globalization;
using System.IO.Compression;
using System.Security;

namespace MarkovPolytope.Tests;

/// <summary>Writes the least that makes an .xlsx file.</summary>
internal static class WorkbookFile
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>A sheet's XML. Cells are parted by bars; one that starts with &lt; is XML, and one that is a number is stored as such.</summary>
    public static string Sheet(IEnumerable<string> rows, string after = "") =>
        $"<worksheet xmlns=\"{Main}\"><sheetData>"
        + string.Concat(
            rows.Select(
                (row, index) =>
                    $"<row r=\"{index + 1}\">{string.Concat(row.Split('|').Select((cell, column) => CellOf(cell, $"{(char)('A' + column)}{index + 1}")))}</row>"
            )
        )
        + $"</sheetData>{after}</worksheet>";

    public static byte[] Of(params (string Name, string Xml)[] sheets)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            var listed = sheets.Select(
                (sheet, at) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{at + 1}\" r:id=\"r{at}\"/>"
            );
            var linked = sheets.Select(
                (_, at) =>
                    $"<Relationship Id=\"r{at}\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet{at}.xml\"/>"
            );
            Add(
                "_rels/.rels",
                Links($"<Relationship Id=\"r\" Type=\"{Relations}/officeDocument\" Target=\"xl/workbook.xml\"/>")
            );
            Add(
                "xl/workbook.xml",
                $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Relations}\"><sheets>{string.Concat(listed)}</sheets></workbook>"
            );
            Add("xl/_rels/workbook.xml.rels", Links(string.Concat(linked)));
            for (int at = 0; at < sheets.Length; at++)
            {
                Add($"xl/worksheets/sheet{at}.xml", sheets[at].Xml);
            }

            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name).Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }

    private static string Links(string links) =>
        $"<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">{links}</Relationships>";

    private static string CellOf(string text, string place) =>
        text is "" ? ""
        : text is ['<', ..] ? $"<c r=\"{place}\">{text}</c>"
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
            ? $"<c r=\"{place}\"><v>{text}</v></c>"
        : $"<c r=\"{place}\" t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>";
}
