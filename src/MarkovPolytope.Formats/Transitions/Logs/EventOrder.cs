using System.Globalization;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>When an event happened. The rest holds what a double would lose of nanoseconds.</summary>
internal readonly record struct Moment(double Value, int Rest) : IComparable<Moment>
{
    public int CompareTo(Moment other) =>
        Value != other.Value ? Value.CompareTo(other.Value) : Rest.CompareTo(other.Rest);
}

/// <summary>Reads the numbers, times or dates that order a log. The whole column decides whether 1/2/2024 starts with the day.</summary>
internal sealed class EventOrder
{
    private const int Day = 86_400;

    private Form form;
    private string? doubtful;
    private bool hasDecimalComma;
    private (int Least, int Most) firstParts = (int.MaxValue, 0);
    private (int Least, int Most) secondParts = (int.MaxValue, 0);

    private enum Form
    {
        None,
        Number,
        Time,
        Date,

        /// <summary>A date that ends in its year, whose value holds the two other parts as they stand.</summary>
        OpenDate,
    }

    /// <summary>Whether the cells so far can be put in two different orders.</summary>
    public bool IsOpen =>
        form == Form.OpenDate
            ? (firstParts.Most > 12) == (secondParts.Most > 12)
                && firstParts.Least < firstParts.Most
                && secondParts.Least < secondParts.Most
            : doubtful is not null && !hasDecimalComma;

    /// <summary>Null if the cell is no number, time or date, or not of the same kind as the cells before.</summary>
    public Moment? Read(ReadOnlySpan<char> cell)
    {
        var (found, moment) =
            TypedNumber.TryParse(cell, out TypedNumber number, out char mark) && !cell.Contains('/')
                ? (Form.Number, MomentOf(number, mark, cell))
            : ReadDate(cell) is { Form: not Form.None } date ? date
            : ReadInWords(cell);
        form = form == Form.None ? found : form;
        return found != Form.None && found == form ? moment : null;
    }

    /// <summary>What puts the moments in their true order, now that all have been read. Errors do not name the place.</summary>
    public Func<Moment, Moment> Settle()
    {
        return IsOpen
                ? throw FormatErrors.AmbiguousNumber.With(
                    $"{VisibleText.Quote(doubtful!)} can be read in two ways, which put the events in different orders. Write dates as 2024-01-31, and numbers without thousands separators."
                )
            : form == Form.OpenDate && firstParts.Most > 12 ? WithMonthFirst
            : moment => moment;

        static Moment WithMonthFirst(Moment moment)
        {
            long date = (long)(moment.Value / Day);
            return moment with { Value = moment.Value + (99.0 * Day * ((date % 100) - (date / 100 % 100))) };
        }
    }

    private static (Form, Moment) ReadInWords(ReadOnlySpan<char> cell) =>
        cell.ContainsAnyInRange('a', 'z') | cell.ContainsAnyInRange('A', 'Z')
        && DateTimeOffset.TryParse(cell, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
            ? (
                Form.Date,
                new(date.UtcTicks / TimeSpan.TicksPerSecond, 100 * (int)(date.UtcTicks % TimeSpan.TicksPerSecond))
            )
            : default;

    /// <summary>Takes up to nine digits, or gives −1.</summary>
    private static int TakeNumber(ref ReadOnlySpan<char> text, out int length)
    {
        int value = 0;
        for (length = 0; length < Math.Min(text.Length, 9) && char.IsAsciiDigit(text[length]); length++)
        {
            value = (10 * value) + (text[length] - '0');
        }

        text = text[length..];
        return length == 0 ? -1 : value;
    }

    private static int TakeAfter(char mark, ref ReadOnlySpan<char> text, out int length)
    {
        length = 0;
        if (text is not [var first, >= '0' and <= '9', ..] || first != mark)
        {
            return -1;
        }

        text = text[1..];
        return TakeNumber(ref text, out length);
    }

    /// <summary>The seconds in a time such as 9:05, 21:05:30.25, 9:05 PM or 21:05+01:00.</summary>
    private static Moment? ReadTime(ReadOnlySpan<char> text, bool mayHaveZone)
    {
        int hours = TakeNumber(ref text, out _),
            minutes = TakeAfter(':', ref text, out _),
            seconds = Math.Max(0, TakeAfter(':', ref text, out _)),
            fraction = Math.Max(0, TakeAfter(text is [',', ..] ? ',' : '.', ref text, out int digits));
        text = text.TrimStart();
        double shift = 0;
        if (text is ['A' or 'a' or 'P' or 'p', 'M' or 'm'])
        {
            shift = (text[0] is 'P' or 'p' ? Day / 2 : 0) - (hours == 12 ? Day / 2 : 0);
        }
        else if (mayHaveZone && text is ['+' or '-', _, _, .. [] or [_, _] or [':', _, _]])
        {
            bool isValid =
                int.TryParse(text[1..3], NumberStyles.None, null, out int zoneHours)
                & int.TryParse(text.Length > 3 ? text[^2..] : "0", NumberStyles.None, null, out int zoneMinutes);
            shift = isValid ? (text[0] == '+' ? -60 : 60) * ((60 * zoneHours) + zoneMinutes) : double.NaN;
        }
        else if (text is not ([] or "Z" or "UTC"))
        {
            return null;
        }

        return hours < 0 || minutes is < 0 or > 59 || seconds > 60 || double.IsNaN(shift)
            ? null
            : new(
                (3600.0 * hours) + (60 * minutes) + seconds + shift,
                fraction == 0 ? 0 : fraction * (int)Math.Pow(10, 9 - digits)
            );
    }

    private Moment MomentOf(TypedNumber number, char mark, ReadOnlySpan<char> cell)
    {
        if (mark == ',')
        {
            hasDecimalComma |= number.DoubtfulMark == 0;
            doubtful ??= cell.ToString();
        }

        double value = number.ToDouble();
        long rest = number.Exponent == 0 ? (long)(number.Digits - (ulong)Math.Abs(value)) : 0;
        return new(value, (int)(number.IsNegative ? -rest : rest));
    }

    private (Form Form, Moment Moment) ReadDate(ReadOnlySpan<char> cell)
    {
        ReadOnlySpan<char> text = cell;
        int first = TakeNumber(ref text, out int length);
        if (text is not [var mark and ('-' or '/' or '.'), ..] || first < 0)
        {
            return ReadTime(cell, mayHaveZone: false) is { } alone ? (Form.Time, alone) : default;
        }

        int second = TakeAfter(mark, ref text, out _),
            third = TakeAfter(mark, ref text, out int yearLength);
        bool isOpen = length < 4 && mark != '.';
        if (
            (text.IsEmpty ? default(Moment) : ReadTime(text.TrimStart("T, "), !isOpen)) is not { } time
            || (length < 4 && yearLength is not (2 or 4))
        )
        {
            return default;
        }

        int lastYear = yearLength == 2 ? third + (third < 70 ? 2000 : 1900) : third;
        if (isOpen)
        {
            doubtful ??= cell.ToString();
            firstParts = (Math.Min(firstParts.Least, first), Math.Max(firstParts.Most, first));
            secondParts = (Math.Min(secondParts.Least, second), Math.Max(secondParts.Most, second));
            double date = (((100.0 * lastYear) + first) * 100) + second;
            return first > 31 || second is < 1 or > 31 || time.Value >= Day
                ? default
                : (Form.OpenDate, time with { Value = (date * Day) + time.Value });
        }

        var (year, month, day) = length == 4 ? (first, second, third < 0 ? 1 : third) : (lastYear, second, first);
        return year is < 1 or > 9999 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month)
            ? default
            : (Form.Date, time with { Value = ((double)new DateOnly(year, month, day).DayNumber * Day) + time.Value });
    }
}
