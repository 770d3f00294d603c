using System.Globalization;
using MarkovPolytope.Formats.Tables;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>
/// The numbers of a streamed column, each known by an index that its repeats mostly share. As in
/// <see cref="WeightColumn"/>, the whole column decides what a comma is, so values are final only after
/// <see cref="Settle"/>.
/// </summary>
internal sealed class NumberColumn
{
    private const int MostChecked = 100_000;

    private readonly BlockList<(double Value, TypedNumber Typed)> numbers = new();
    private readonly Dictionary<int, Fraction> unusual = [];
    private readonly RecentCells recent = new();
    private readonly Dictionary<char, (string Text, int Line)> firstInDoubt = [];
    private RecentCells? recentInvariant;
    private string? telling;

    /// <summary>The decimal mark, once a cell has shown it; otherwise 0.</summary>
    public char Mark { get; private set; }

    public int Count => numbers.Count;

    /// <summary>Whether a quick look shows that the doubles tell every number exactly.</summary>
    public bool IsSurelyPlain => Count <= MostChecked && Enumerable.Range(0, Count).All(IsPlain);

    public double this[int index] => numbers[index].Value;

    /// <summary>Adds a cell, and returns its index. Errors do not name the place.</summary>
    /// <param name="text">The cell, without padding.</param>
    /// <param name="line">Its line.</param>
    /// <param name="isInvariant">Whether it was a number already, so that its point says nothing of the others.</param>
    public int Add(ReadOnlySpan<char> text, int line, bool isInvariant = false)
    {
        // A script's 1.234 must not stand for the same text in a cell, which is still in doubt.
        ref int known = ref (isInvariant ? recentInvariant ??= new() : recent).Find(text);
        return known >= 0 ? known : known = AddNew(text, line, isInvariant);
    }

    /// <summary>Decides the cells such as 1,234.</summary>
    /// <param name="otherMark">The decimal mark to go by if no cell of this column shows one, or 0.</param>
    /// <param name="trustsPoint">Whether 1.234 has a decimal point if nothing shows otherwise.</param>
    /// <param name="context">For messages.</param>
    public void Settle(char otherMark, bool trustsPoint, ReadContext context)
    {
        char mark = Mark != 0 ? Mark : otherMark;
        if (mark == 0)
        {
            foreach (var (text, line) in firstInDoubt.Values)
            {
                context.At(line, null, () => WeightColumn.ReaderFor([], trustsPoint)(text));
            }

            return;
        }

        for (int index = 0; index < numbers.Count; index++)
        {
            if (numbers[index].Typed.DoubtfulMark is not 0 and byte other && other != mark)
            {
                Shift(index, 3);
            }
        }
    }

    /// <summary>Takes a comma or a point before three digits for the decimal mark, if no cell shows otherwise.</summary>
    public void AssumeNoThousands()
    {
        if (Mark == 0 && firstInDoubt.Count > 0)
        {
            Mark = firstInDoubt.Keys.First();
        }
    }

    public void DivideBy100()
    {
        for (int index = 0; index < numbers.Count; index++)
        {
            Shift(index, -2);
        }
    }

    public Fraction ExactOf(int index) =>
        unusual.TryGetValue(index, out Fraction exact) ? exact : numbers[index].Typed.ToFraction();

    /// <summary>Whether the number is the shortest decimal of its double.</summary>
    public bool IsPlain(int index) => numbers[index].Typed.IsShortestOf(numbers[index].Value);

    public bool AreEqual(int first, int second) =>
        first == second
        || (
            this[first] == this[second]
            && (
                (numbers[first].Typed is { Divisor: > 0 } typed && typed == numbers[second].Typed)
                || ExactOf(first) == ExactOf(second)
            )
        );

    /// <summary>A cell without a currency sign, with an accountant's brackets as a minus, and a dash as 0.</summary>
    public static string WithoutCurrency(string text)
    {
        string bare = string.Concat(
                text.Where(letter => char.GetUnicodeCategory(letter) != UnicodeCategory.CurrencySymbol)
            )
            .Trim();
        return bare switch
        {
            ['(', .. var owed, ')'] => "-" + owed.Trim(),
            ['-', .. var rest] when rest.Trim(' ', '?') is "" => "0",
            ['-', ' ', ..] => "-" + bare[1..].TrimStart(),
            _ => bare,
        };
    }

    // A number too small for a double must not pass for 0.
    private static double Rounded(Fraction exact) =>
        exact.ToDouble() is not 0 and double value ? value : exact.Sign * double.Epsilon;

    private int AddNew(ReadOnlySpan<char> text, int line, bool isInvariant)
    {
        if (!TypedNumber.TryParse(text, out TypedNumber typed, out char mark))
        {
            return AddUnusual(text.ToString(), line, isInvariant);
        }

        if (isInvariant)
        {
            typed = typed with { DoubtfulMark = 0 };
        }
        else if (typed.DoubtfulMark == 0)
        {
            Note(mark, text);
        }
        else if (Mark == 0 && !firstInDoubt.ContainsKey(mark))
        {
            firstInDoubt[mark] = (text.ToString(), line);
        }

        numbers.Add((typed.ToDouble(), typed));
        return numbers.Count - 1;
    }

    private int AddUnusual(string text, int line, bool isInvariant)
    {
        string bare = text.Length <= Limits.NumberLength && !isInvariant ? WithoutCurrency(text) : text;
        if (bare != text && TypedNumber.TryParse(bare, out _, out _))
        {
            return AddNew(bare, line, isInvariant);
        }

        var (withPoint, withComma) = (WeightColumn.WithPoint(bare), WeightColumn.WithComma(bare));
        Fraction exact = withPoint ?? withComma ?? throw NumberText.NotANumber(text);
        if (withPoint is null || withComma is null)
        {
            Note(
                isInvariant ? '\0'
                    : withPoint is null ? ','
                    : '.',
                text
            );
        }
        else if (withPoint != withComma)
        {
            exact = WeightColumn.ReaderFor(telling is null ? [] : [telling], trustsPoint: false)(bare);
        }

        unusual[numbers.Count] = exact;
        numbers.Add((Rounded(exact), default));
        return numbers.Count - 1;
    }

    private void Note(char mark, ReadOnlySpan<char> text)
    {
        if (mark != 0 && mark != Mark)
        {
            (Mark, telling) = telling is null
                ? (mark, text.ToString())
                : throw WeightColumn.MarksDiffer(text.ToString(), telling);
        }
    }

    private void Shift(int index, int places)
    {
        TypedNumber typed = numbers[index].Typed;
        if (unusual.TryGetValue(index, out Fraction exact))
        {
            numbers[index].Value = Rounded(unusual[index] = exact * Fraction.FromDecimalDigits(1, places));
        }
        else
        {
            typed = typed with { Exponent = (short)(typed.Exponent + places) };
            numbers[index] = (typed.ToDouble(), typed);
        }
    }
}
