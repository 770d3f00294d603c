using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Formats.Documents;

/// <summary>Stops a document that is nested too deeply or has too many values, while it is being read.</summary>
internal sealed class SizeGuard(ReadContext context)
{
    private const int CallsBetweenReports = 256;

    private int callCount;
    private int itemCount;
    private bool isInSymbols;
    private bool isInTypes;

    public long Count { get; private set; }

    /// <summary>Long text counts as several values, since each alias of it is read again.</summary>
    public static int ValuesIn(ReadOnlySpan<char> text) => 1 + (text.Length / 32);

    public void Add(long values, int depth, int line)
    {
        if (++callCount % CallsBetweenReports == 0)
        {
            context.Report();
        }

        if (depth > Limits.Nesting)
        {
            throw context.Locate(
                FormatErrors.InputTooLarge.With($"Lists and maps are nested more than {Limits.Nesting} deep."),
                line
            );
        }

        if ((Count += values) > Limits.Values)
        {
            throw context.Locate(
                FormatErrors.InputTooLarge.With(
                    $"There are more than {Limits.Values:N0} values, counting what aliases stand for. A .csv file holds far larger problems."
                ),
                line
            );
        }
    }

    /// <summary>Tells which key of the whole document the next items belong to.</summary>
    public void StartSection(string key) =>
        (isInSymbols, isInTypes, itemCount) = (
            key.Equals("symbols", StringComparison.OrdinalIgnoreCase),
            key.Equals("types", StringComparison.OrdinalIgnoreCase),
            0
        );

    /// <summary>Counts the items of a section, so that too many symbols or types are refused before the rest is parsed.</summary>
    public void AddItem(Node item, int depth)
    {
        if (
            depth == 2
            && isInSymbols
            && item is TextNode weight
            && !IsZero(weight.Text)
            && ++itemCount > AifvSource.MaxSymbolCount
        )
        {
            throw context.Locate(
                CodeErrors.TooManySymbols.With(
                    $"The source has more than {AifvSource.MaxSymbolCount:N0} symbols, the most that are supported."
                ),
                item.Line
            );
        }

        if (depth == 2 && isInTypes && ++itemCount > Limits.DocumentTypes)
        {
            throw context.Locate(
                FormatErrors.InputTooLarge.With(
                    $"A YAML or JSON file holds at most {Limits.DocumentTypes:N0} types. A .csv file holds far larger problems."
                ),
                item.Line
            );
        }
    }

    private static bool IsZero(ReadOnlySpan<char> number) =>
        !number[..(number.IndexOfAny("eE/") is >= 0 and int end ? end : number.Length)].ContainsAnyInRange('1', '9');
}
