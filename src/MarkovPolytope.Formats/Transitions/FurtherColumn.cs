using MarkovPolytope.Formats.Tables;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>A column beyond the five usual ones. Its cells show whether it holds numbers, true and false, or text.</summary>
internal sealed class FurtherColumn
{
    /// <summary>Before a name, this makes a true/false column a label on the row's state, and not on its transition.</summary>
    public const string StatePrefix = "state:";

    /// <summary>Before a name, this takes any special meaning from it.</summary>
    public const string PlainPrefix = "column:";

    public const string InitialName = "initial state";

    // Once text has spoilt a column, this many cells are enough to tell whether it was meant as text.
    private const int CellsToJudge = 1_000;

    // Data frames often hold these as 0 and 1.
    private static readonly string[] FlagNames =
        "Terminated Truncated Terminal IsTerminal Done IsDone Goal IsGoal Absorbing".Split(' ');

    private (string Text, int Line)? firstOdd;
    private int fittingCount;
    private int oddCount;

    public FurtherColumn(string header)
    {
        Header = header;
        IsOfStates =
            header.StartsWith(StatePrefix, StringComparison.OrdinalIgnoreCase) && header.Length > StatePrefix.Length;
        IsInitial = ColumnNames.Is(header, InitialName);
        bool isPlain =
            header.StartsWith(PlainPrefix, StringComparison.OrdinalIgnoreCase) && header.Length > PlainPrefix.Length;
        Name = header[
            (
                IsOfStates ? StatePrefix.Length
                : isPlain ? PlainPrefix.Length
                : 0
            )..
        ];
        TakesBits = IsOfStates || ColumnNames.Is(header, FlagNames);
    }

    public string Header { get; }

    public string Name { get; }

    public bool IsOfStates { get; }

    public bool IsInitial { get; }

    /// <summary>Whether 0 and 1 are false and true here.</summary>
    public bool TakesBits { get; }

    /// <summary>The numbers, if that is what the column holds.</summary>
    public ValueColumn? Values { get; private set; }

    /// <summary>If the column holds true and false, the transitions, or else the states, for which it is true.</summary>
    public HashSet<int>? Flagged { get; private set; }

    /// <summary>Why a column that seems meant as numbers or as true and false is neither, and where.</summary>
    public (string Cause, int Line)? Fault { get; private set; }

    /// <summary>Whether it is neither numbers nor flags, although some cell is filled.</summary>
    public bool IsText => firstOdd is not null && Fault is null;

    /// <summary>Whether a header names a column, and is not what a data frame or Import-Csv puts above row numbers.</summary>
    public static bool IsName(string header) =>
        !string.IsNullOrWhiteSpace(header) && header is not ("H1" or "Unnamed: 0" or "#");

    /// <param name="cell">The cell, without quotes or padding.</param>
    /// <param name="isInvariant">Whether it was a script's number.</param>
    /// <param name="row">Where it stands. A row that only declares a state has the transition −1.</param>
    public void Add(ReadOnlySpan<char> cell, bool isInvariant, (int Type, int Transition, int Line) row)
    {
        if (cell.IsEmpty || (firstOdd is not null && fittingCount + oddCount >= CellsToJudge))
        {
            return;
        }

        bool? flag = FlagOf(cell);
        if (
            firstOdd is null
                ? TryAdd(cell, flag, isInvariant, row)
                : flag is not null || TypedNumber.TryParse(cell, out _, out _)
        )
        {
            fittingCount++;
            return;
        }

        oddCount++;
        firstOdd ??= (cell.ToString(), row.Line);
        (Values, Flagged) = (null, null);
    }

    /// <summary>Decides what the column holds, now that every cell has been seen.</summary>
    public void Settle(char mark, bool trustsPoint, ReadContext context)
    {
        if (firstOdd is var (text, line) && fittingCount >= oddCount)
        {
            Fault = ($"Its cells are not all numbers, nor all true or false: one is {VisibleText.Quote(text)}.", line);
        }

        try
        {
            Values?.Numbers.Settle(mark, trustsPoint, new ReadContext(null, _ => { }, context.Cancellation));
        }
        catch (MarkovPolytopeException error)
        {
            Reject(error.Message[(error.Message.IndexOf(':', StringComparison.Ordinal) + 2)..], 0);
        }
    }

    /// <summary>A table loads without such a column, as it did when no further columns were read.</summary>
    public void Reject(string cause, int line) => (Values, Fault) = (null, (cause, line));

    private bool TryAdd(ReadOnlySpan<char> cell, bool? flag, bool isInvariant, (int Type, int Transition, int Line) row)
    {
        if (flag is not null)
        {
            Flagged ??= [];
            if (flag.Value)
            {
                Flagged.Add(IsOfStates || IsInitial ? row.Type : row.Transition);
            }

            return Values is null;
        }

        try
        {
            Values ??= new();
            int number = Values.Numbers.Add(cell, row.Line, isInvariant);
            if (row.Transition >= 0)
            {
                Values.Set(row.Transition, number);
            }

            return Flagged is null && !IsOfStates;
        }
        catch (MarkovPolytopeException)
        {
            return false;
        }
    }

    private bool? FlagOf(ReadOnlySpan<char> cell)
    {
        Span<char> upper = stackalloc char[6];
        return !char.IsAsciiLetter(cell[0]) && !TakesBits ? null
            : cell.Length > upper.Length ? null
            : upper[..cell.ToUpperInvariant(upper)] switch
            {
                "TRUE" or "YES" or "WAHR" or "VRAI" or "1" or "1.0" => true,
                "FALSE" or "NO" or "FALSCH" or "FAUX" or "0" or "0.0" => false,
                _ => null,
            };
    }
}
