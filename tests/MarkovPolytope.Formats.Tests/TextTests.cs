using System.Globalization;
using System.Text;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Tests;

public sealed class TextTests
{
    public static TheoryData<string, bool> Encodings =>
        new()
        {
            { "utf-8", false },
            { "utf-8", true },
            { "utf-16", true },
            { "utf-16", false },
            { "utf-16BE", true },
            { "utf-16BE", false },
            { "utf-32", true },
            { "windows-1252", false },
        };

    [Theory]
    [MemberData(nameof(Encodings))]
    public void Every_format_reads_the_same_in_every_encoding_and_with_every_line_end(string name, bool hasMark)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        (string Name, string Text)[] files =
        [
            ("a.yaml", "symbols:\n  é: 2\n  €: 1\n"),
            ("a.json", "{\n\t\"symbols\":{\"é\":2,\n\"€\":1}}"),
            ("a.csv", "Symbol,Weight\né,2\n€,1\n"),
        ];
        foreach (var (file, text) in files)
        {
            foreach (string lineEnd in (string[])["\n", "\r\n", "\r"])
            {
                var input = new Input(
                    [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(text.ReplaceLineEndings(lineEnd))],
                    file
                );
                Assert.Equal("é=2|€=1", input.Weights());
                Assert.Equal(name == "windows-1252" ? 1 : 0, input.Warnings.Count);
            }
        }
    }

    [Fact]
    public void Mixed_encodings_and_binary_files_are_refused()
    {
        Expect.Error(
            "UnreadableText",
            () => new Input([.. "symbols:\n  é: 1\n  "u8, 0xE8, .. ": 1"u8]).Source(),
            "line 3",
            "0xE8"
        );
        Expect.Error("UnreadableText", () => new Input([0xEF, 0xBB, 0xBF, 0xE8]).Source(), "utf-8");
        Expect.Error("UnreadableText", () => new Input("PK\u0003\u0004\0\0", "a.xlsx").Source(), "workbook");
        Expect.Error("UnreadableText", () => new Input("a,1\nb\0,1", "a.csv").Source(), "line 2", "zero byte");
    }

    [Theory]
    [InlineData(".5", "1/2")]
    [InlineData("5.", "5")]
    [InlineData("0.1", "1/10")]
    [InlineData("1e-3", "1/1000")]
    [InlineData("-2.5E+2", "-250")]
    [InlineData("\u22127", "-7")]
    [InlineData("+010", "10")]
    [InlineData(" 1 / 3 ", "1/3")]
    [InlineData("1.5/2", "3/4")]
    [InlineData("45%", "9/20")]
    [InlineData("12.5 %", "1/8")]
    [InlineData("123456789012345678901234567890", "123456789012345678901234567890")]
    public void Numbers_are_exact_in_every_culture(string text, string expected)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        foreach (string culture in (string[])["", "de-DE", "tr-TR", "sv-SE"])
        {
            CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo(culture);
            Assert.Equal(expected, NumberText.Parse(text).ToString());
            Assert.Equal(expected, NumberText.Parse(NumberText.Format(NumberText.Parse(text))).ToString());
        }

        CultureInfo.CurrentCulture = before;
    }

    [Theory]
    [InlineData("")]
    [InlineData(".")]
    [InlineData("1e")]
    [InlineData("0,5")]
    [InlineData("1/0")]
    [InlineData("1/2/3")]
    [InlineData("1 2")]
    [InlineData("0x10")]
    [InlineData("NaN")]
    [InlineData(".inf")]
    [InlineData("٣")]
    public void Other_text_is_no_number(string text) => Expect.Error("InvalidNumber", () => NumberText.Parse(text));
}
