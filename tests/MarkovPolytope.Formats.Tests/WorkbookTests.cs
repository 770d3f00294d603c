using System.Buffers.Binary;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using static MarkovPolytope.Tests.TransitionTableTests;
using static MarkovPolytope.Tests.WorkbookFile;

namespace MarkovPolytope.Tests;

public sealed class WorkbookTests
{
    private const string Header = "state|next|p|cost";

    // LibreOffice saved this, with titles, merged cells, formulas, and formats that round.
    private static readonly byte[] Saved = File.ReadAllBytes("Samples/workbook-1.xlsx");

    [Fact]
    public void The_first_visible_sheet_with_a_table_is_read_with_all_its_digits()
    {
        var input = new Input(Saved, "a.xlsx");
        var problem = (ListedProblem)input.Problem();
        Assert.Equal(
            "good/run 0 good=7/8 worn=1/8; worn/run 1234567/1000 worn=1; worn/repair 2500 good=1",
            Listing(problem)
        );
        Assert.Equal("Cost (€); mended [] [3]", AnnotationTests.Further(problem));
        Assert.Equal(
            ["a.xlsx: The sheet 'Plan' was read. -Sheet picks another that holds a table: 'Matrix'."],
            input.Warnings
        );
    }

    [Theory]
    [InlineData("matrix")]
    [InlineData("5")]
    public void A_sheet_is_picked_by_its_name_or_number(string sheet)
    {
        var problem = (ListedProblem)new Input(Saved, "a.xlsx") { Options = new() { Sheet = sheet } }.Problem();
        Assert.Equal(["dry", "wet"], problem.TypeNames);
        Assert.Equal([2 / 3.0, 1 / 3.0, 0.5, 0.5], problem.Rows.Probabilities, (a, b) => Math.Abs(a - b) < 1e-14);
    }

    [Fact]
    public void A_source_and_a_log_find_their_own_sheets()
    {
        Assert.Equal("a=9/20|b=3/10|,=1/4", new Input(Saved, "a.xlsx").Weights());
        var log = new Input(Saved, "a.xlsx")
        {
            Options = new() { StateColumn = "page", OrderBy = ["day", "time"] },
        };
        Assert.Equal("home/0 0 cart=1; cart/0 0 home=1/2 cart=1/2", Listing(log.Problem()));
    }

    [Theory]
    [InlineData("Errors", "InvalidNumber", "a.xlsx, sheet 'Errors', row 3, state 'b', cost: '#DIV/0!'")]
    [InlineData("Plans", "InvalidTable", "no sheet 'Plans'. The sheets are 'Read me', 'Errors', 'Letters'")]
    public void A_fault_is_named_with_its_sheet_and_row(string sheet, string id, string cause) =>
        Expect.Error(id, () => new Input(Saved, "a.xlsx") { Options = new() { Sheet = sheet } }.Problem(), cause);

    [Fact]
    public void A_number_is_never_taken_for_thousands() =>
        Expect.Error(
            "AmbiguousNumber",
            () => Read(Sheet([Header, "a|b|1|1.234", "b|a|1|0,5"])).Problem(),
            "decimal mark"
        );

    [Fact]
    public void A_formula_is_not_run()
    {
        Input input = Read(Sheet([Header, "a|b|1|<f>2+2</f><v>5</v>", "b|a|1|<f>2+2</f><v></v>"]));
        Assert.Equal("a/0 5 b=1; b/0 0 a=1", Listing(input.Problem()));
        Assert.Contains("no stored value", input.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void An_entity_is_not_expanded() =>
        Expect.Error(
            "UnreadableText",
            () => Read("<!DOCTYPE x [<!ENTITY e \"1\">]>" + Sheet([Header, "a|a|<v>&e;</v>"])).Problem(),
            "damaged"
        );

    [Fact]
    public void A_workbook_past_the_limits_is_refused()
    {
        string far = Sheet([Header])
            .Replace(
                "</sheetData>",
                "<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row></sheetData>",
                StringComparison.Ordinal
            );
        Expect.Error("InputTooLarge", () => Read(far).Problem(), "cells");
        string merged = Sheet(
            [new string('a', 30_000), .. Enumerable.Repeat("|1", 3_000)],
            "<mergeCells><mergeCell ref=\"A1:A3000\"/></mergeCells>"
        );
        Expect.Error("InputTooLarge", () => Read(merged).Problem(), "MiB of text");

        // The archive's directory states the size of each entry 24 bytes into its record.
        byte[] bytes = Of(("s", Sheet([Header])));
        BinaryPrimitives.WriteInt32LittleEndian(
            bytes.AsSpan(bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24),
            Limits.FileBytes
        );
        Expect.Error("InputTooLarge", () => new Input(bytes, "a.xlsx").Problem(), "200 times");
    }

    [Fact]
    public void A_damaged_workbook_is_refused_or_reads_as_before()
    {
        byte[] whole = Of(("s", Sheet([Header, "a|b|1|123", "b|a|1|456"])));
        for (int at = 4; at < whole.Length; at++)
        {
            byte[] changed = [.. whole];
            changed[at] ^= (byte)(1 << (at % 8));
            Expect.Error("UnreadableText", () => new Input(whole[..at], "a.xlsx").Problem());
            try
            {
                Assert.Equal("a/0 123 b=1; b/0 456 a=1", Listing(new Input(changed, "a.xlsx").Problem()));
            }
            catch (MarkovPolytopeException error)
            {
                Assert.StartsWith("a.xlsx", error.Message, StringComparison.Ordinal);
            }
        }
    }

    private static Input Read(string sheet) => new(Of(("s", sheet)), "a.xlsx");
}
