using System.Text;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Tables;

namespace MarkovPolytope.Tests;

public sealed class CsvWriterTests
{
    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1,A2)", "\"'@SUM(A1,A2)\"")]
    [InlineData(" -x", "' -x")]
    [InlineData("\tx", "\"'\tx\"")]
    [InlineData("'=x", "''=x")]
    [InlineData("'tis", "'tis")]
    [InlineData("a=b", "a=b")]
    [InlineData("a;b ", "\"a;b \"")]
    [InlineData("", "\"\"")]
    public void Text_is_written_so_that_a_spreadsheet_does_not_run_it(string text, string expected) =>
        Assert.Equal(expected + "\n", Written(writer => writer.Row(text)));

    [Fact]
    public void Any_text_reads_back_unchanged()
    {
        const string Letters = "'=+-@ \t\r\n\",;|#a1é\u00A0";
        var random = new Random(1);
        string[] names =
        [
            .. Enumerable.Range(0, 3000).Select(_ => new string(random.GetItems(Letters.AsSpan(), random.Next(5)))),
        ];
        string text = Written(writer => names.ToList().ForEach(name => writer.Row(name, "1")));
        Assert.Equal(names, CsvRows.Read(text, new ReadContext("a.csv", Assert.Fail)).Rows.Select(row => row[0].Name));
    }

    [Fact]
    public void Numbers_are_exact_and_decimal_where_they_can_be() =>
        Assert.Equal(
            "0.0625,1/3,-7,0",
            Written(writer =>
            {
                writer.Number(new Fraction(1, 16));
                writer.Number(new Fraction(1, 3));
                writer.Number((Fraction)(-7));
                writer.Number(-0.0);
            })
        );

    private static string Written(Action<CsvWriter> write)
    {
        var bytes = new MemoryStream();
        using (var writer = new CsvWriter(bytes, withMark: false))
        {
            write(writer);
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }
}
