using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Which row of a matrix each column is named after, also behind a prefix such as <c>to_</c> or R's <c>X</c>.</summary>
/// <param name="RowOfColumn">The index of the row, or −1.</param>
/// <param name="BareColumns">The names of the columns without what they all start or end with, if that matched more.</param>
internal sealed record LabelMatch(int[] RowOfColumn, string[] BareColumns)
{
    private const int MostAffixes = 3;

    public int Count { get; } = RowOfColumn.Count(row => row >= 0);

    public static LabelMatch Of(string[] rows, string[] columns)
    {
        LabelMatch best = Between(rows, columns);
        if (best.Count < Math.Min(rows.Length, columns.Length))
        {
            string[][] bareRows = [.. WithoutAffixes(rows)];
            foreach (
                LabelMatch match in WithoutAffixes(columns)
                    .SelectMany(bare => bareRows.Select(row => Between(row, bare)))
            )
            {
                best = match.Count > best.Count ? match : best;
            }
        }

        return best;
    }

    /// <summary>Whether the names only count, as 0, 1, 2 and V1, V2, V3 do.</summary>
    public static bool AreNumbers(string[] names)
    {
        int start = names[0].AsSpan().IndexOfAnyInRange('0', '9');
        return Array.TrueForAll(names, name => int.TryParse(name, out _))
            || (
                start > 0
                && names.Select((name, index) => (name, index)).All(column => IsNumbered(column.name, column.index))
            );

        bool IsNumbered(string name, int index) =>
            int.TryParse(names[0].AsSpan(start), out int first)
            && name == FormattableString.Invariant($"{names[0][..start]}{first + index}");
    }

    /// <summary>Each way of spelling is tried on the names that a stricter one has left over.</summary>
    private static LabelMatch Between(string[] rows, string[] columns)
    {
        int[] rowOfColumn = [.. columns.Select(_ => -1)];
        bool[] isTaken = new bool[rows.Length];
        foreach (Func<string, string> keyOf in (Func<string, string>[])[name => name, Spelling.Loosely, AsInR])
        {
            int[] left = [.. Enumerable.Range(0, columns.Length).Where(column => rowOfColumn[column] < 0)];
            ILookup<string, int> free = Enumerable
                .Range(0, left.Length > 0 ? rows.Length : 0)
                .Where(row => !isTaken[row])
                .ToLookup(row => keyOf(rows[row]));
            foreach (var same in left.GroupBy(column => keyOf(columns[column])))
            {
                if (same.Count() == 1 && free[same.Key].Count() == 1)
                {
                    isTaken[rowOfColumn[same.First()] = free[same.Key].First()] = true;
                }
            }
        }

        return new(rowOfColumn, columns);
    }

    /// <summary>R puts a point for every sign in a column's name, and an X before one that starts with no letter.</summary>
    private static string AsInR(string name) =>
        string.Concat(Spelling.Loosely(name).Select(letter => char.IsLetterOrDigit(letter) ? letter : '.'))
            is var dotted
        && dotted is ['X', var next, ..]
        && !char.IsLetter(next)
            ? dotted[1..]
            : dotted;

    /// <summary>The names as they are, and then without more and more of what they share at their ends.</summary>
    private static IEnumerable<string[]> WithoutAffixes(string[] names)
    {
        string first = names[0];
        int shortest = names.Min(name => name.Length),
            front = names.Min(name => name.AsSpan().CommonPrefixLength(first)),
            back = names.Min(name =>
                name.Reverse().Zip(first.Reverse()).TakeWhile(pair => pair.First == pair.Second).Count()
            );
        return from start in Cuts(front, length => IsBoundary(length) && char.IsLetterOrDigit(first[length]))
            from end in Cuts(back, length =>
                IsBoundary(first.Length - length) && char.IsLetterOrDigit(first[^(length + 1)])
            )
            where start + end < shortest || start + end == 0
            orderby start + end
            select Array.ConvertAll(names, name => name[start..^end]);

        static IEnumerable<int> Cuts(int most, Func<int, bool> isBoundary) =>
            Enumerable
                .Range(1, most)
                .Where(length => length == most || isBoundary(length))
                .TakeLast(MostAffixes)
                .Prepend(0);

        bool IsBoundary(int at) =>
            at > 0
            && at < first.Length
            && (
                char.IsLetter(first[at - 1]) != char.IsLetter(first[at])
                || (char.IsLower(first[at - 1]) && char.IsUpper(first[at]))
            );
    }
}
