using System.Globalization;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Tests;

public sealed class LogTests
{
    private static readonly TableOptions Plain = new() { StateColumn = "page" };
    private static readonly TableOptions Grouped = Plain with { GroupBy = ["visitor"] };
    private static readonly TableOptions Sorted = Plain with { OrderBy = ["at"] };

    [Theory]
    [InlineData("visitor,page\n1,a\n2,b\n1,b\n2,a\n1,a\n1,a")]
    [InlineData(
        "Page\n\nVisitor;Time;PAGE\n;h:m;\n1;9:00;a\n2;9:01;b\n# a break\n1;9:02; b \nVisitor;Time;PAGE\n2;10:00;\"a\"\n1;10:00;a\n1;10:00;a"
    )]
    [InlineData("page visitor\na x\nb y\nb x\na y\na x\na x")]
    public void Groups_are_counted_apart(string text)
    {
        var input = new Input(text, "a.csv") { Options = Grouped };
        Assert.Equal("a>a 1/2, a>b 1/2, b>a 2/2", CountsOf(input));
        Assert.Empty(input.Warnings);
    }

    [Fact]
    public void Groups_that_are_spelt_nearly_alike_are_pointed_out()
    {
        var input = new Input("visitor,page\nann,a\nAnn,a\nann,a", "a.csv") { Options = Grouped };
        Assert.Equal("a>a 1/1", CountsOf(input));
        Assert.Contains("'ann', 'Ann'", Assert.Single(input.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_shuffled_log_gives_the_counts_of_its_sequences()
    {
        var random = new Random(1);
        for (int round = 0; round < 30; round++)
        {
            int[][] sequences =
            [
                .. Enumerable.Range(0, 12).Select(_ => random.GetItems([0, 1, 2, 3], random.Next(1, 40))),
            ];
            string[] lines =
            [
                .. sequences.SelectMany(
                    (states, id) => states.Select((state, step) => $"{id % 3},s{state},{step - 5},{id / 3}")
                ),
            ];
            random.Shuffle(lines);
            var options = Sorted with { GroupBy = ["site", "id"] };
            var problem = (ListedProblem)
                new Input("site,page,at,id\n" + string.Join('\n', lines), "a.csv") { Options = options }.Problem();
            Assert.Equal(
                sequences
                    .SelectMany(states => states.Zip(states.Skip(1), (from, to) => $"s{from}s{to}"))
                    .CountBy(pair => pair)
                    .Select(pair => $"{pair.Key} {pair.Value}")
                    .Order(),
                problem.Counts.Select(count => $"{count.State}{count.Next} {count.Count}").Order()
            );
        }
    }

    [Theory]
    [InlineData("9", "10", "1e2")]
    [InlineData("-1.5", "0.25", "0.3")]
    [InlineData("1700000000000000001", "1700000000000000002", "1700000000000000003")]
    [InlineData("9:05", "09:05:00.5", "10:00")]
    [InlineData("12:30 AM", "12:10 PM", "1:00 pm")]
    [InlineData("2023-12-31", "2024-01-01T00:00:01", "2024-1-1 9:00")]
    [InlineData("2024-01-01T10:00:00+05:30", "2024-01-01T05:00:00Z", "2024-01-01 01:00-0500")]
    [InlineData("2023-12", "2024-2", "2024-10")]
    [InlineData("31.01.2024", "1.2.2024 8:00", "01.02.2024 10:00")]
    [InlineData("13/01/2024", "02/03/2024", "01/04/2024")]
    [InlineData("1/13/2024", "2/3/2024 9:00 AM", "3/1/24")]
    [InlineData("31 Jan 2024", "1 Feb 2024", "2024-02-02")]
    public void Numbers_times_and_dates_sort_as_such(string early, string middle, string late)
    {
        var input = new Input($"at;page\n{late};a\n{early};a\n{middle};b\n{late};c\n{late};a", "a.csv")
        {
            Options = Sorted,
        };
        Assert.Equal("a>b 1/2, a>c 1/2, b>a 1/1, c>a 1/1", CountsOf(input));
        Assert.Empty(input.Warnings);
    }

    [Theory]
    [InlineData("page\na\na\nend", "a>a 1/2, a>end 1/2, end>end 0/0", "end state, which is never left: 'end'")]
    [InlineData("page,x\na,1\na,1\n,1\nb,1\nb,1", "a>a 1/1, b>b 1/1", "line 4: The event has no state")]
    [InlineData("page\na\na\n\nb\nb", "a>a 1/1, b>b 1/1", "line 4: The event has no state")]
    [InlineData("page\na\nA\na", "a>A 1/1, A>a 1/1", "spelt nearly alike")]
    [InlineData("user_id,page\n1,a\n1,b\n2,a", "a>b 1/1, b>a 1/1", "each 'user_id' has its own, give -GroupBy")]
    [InlineData("time,page\n3,a\n2,b\n1,a", "a>b 1/1, b>a 1/1", "give -OrderBy")]
    public void What_the_counts_rest_on_is_pointed_out(string text, string expected, string warning)
    {
        var input = new Input(text, "a.csv") { Options = Plain };
        Assert.Equal(expected, CountsOf(input));
        Assert.Contains(warning, Assert.Single(input.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("visitor,at,site\n1,1,a", "InvalidTable", "line 1: No column is named 'page', which -StateColumn")]
    [InlineData("user,at,page\n1,1,a", "InvalidTable", "'visitor', which -GroupBy")]
    [InlineData("visitor,at,page\n1,1,a\n,2,b", "InvalidTable", "line 3: The event has no 'visitor'")]
    [InlineData("visitor,at,page\n1,1,a\n1,soon,b", "InvalidTable", "'soon' does not fit")]
    [InlineData("visitor,at,page\n1,1,a\n1,9:00,b", "InvalidTable", "'9:00' does not fit")]
    [InlineData("visitor,at,page\n1,2024-02-30,a", "InvalidTable", "line 2")]
    [InlineData("visitor,at,page\n1,01/02/2024,a\n1,02/01/2024,b", "AmbiguousNumber", "two ways")]
    [InlineData("visitor,at,page\n1,999,a\n1,\"1,000\",b", "AmbiguousNumber", "two ways")]
    [InlineData("visitor,at,page\n1,1,a\n2,2,b", "InvalidTable", "no transition to count")]
    [InlineData("visitor,at,page\n1,1,a,b", "InvalidTable", "4 columns")]
    [InlineData(
        "types: [{states: {cost: 1, transitions: [1]}}]",
        "WrongKindOfFile",
        "-StateColumn applies only to a table"
    )]
    [InlineData("", "InvalidTable", "empty")]
    public void A_fault_is_named(string text, string id, string cause) =>
        Expect.Error(
            id,
            () => new Input(text, "a.csv") { Options = Grouped with { OrderBy = ["at"] } }.Problem(),
            cause
        );

    [Theory]
    [InlineData("visitor,time,page\n1,09:00,home\n2,09:01,home")]
    [InlineData("visitor,page\n1,home\n1,cart\n2,home")]
    [InlineData("day,state\n1,sun\n2,rain\n3,sun")]
    [InlineData("weather\nsun\nrain\nsun")]
    public void A_log_without_its_parameter_is_refused_with_that_parameter(string text) =>
        Assert.Contains(
            "-StateColumn",
            Assert.Throws<MarkovPolytopeException>(new Input(text, "a.csv").Problem).Message,
            StringComparison.Ordinal
        );

    private static string CountsOf(Input input) =>
        string.Join(
            ", ",
            ((ListedProblem)input.Problem()).Counts.Select(count =>
                string.Create(CultureInfo.InvariantCulture, $"{count.State}>{count.Next} {count.Count}/{count.Total}")
            )
        );
}
