using System.Globalization;
using MarkovPolytope.Codes;
using MarkovPolytope.Parsing.Trees;

namespace MarkovPolytope.Formats.Families;

/// <summary>
/// A node's children as a line of text, such as "9 4 1x3": the name of each child's subtree, with a count after x for
/// repeats. A ditto mark, =, stands for the child in the same place of the line before.
/// </summary>
internal static class ChildList
{
    public const string LeafName = "1";

    private const string DittoMark = "=";
    private const int Ditto = -1;

    // A short line reads better in full.
    private const int MostRunsInFull = 6;

    public static bool IsName(string name) =>
        name is not ("" or DittoMark) && !name.Any(character => character == 'x' || char.IsWhiteSpace(character));

    public static string Write(Run[] children, Run[] before, string[] names)
    {
        Run[] shortest =
            children.Length > MostRunsInFull
            && WithDittos(children, before) is var marked
            && marked.Length < children.Length
                ? marked
                : children;
        return string.Join(
            ' ',
            shortest.Select(run =>
                (run.Node == Ditto ? DittoMark : names[run.Node])
                + (run.Count > 1 ? "x" + run.Count.ToString(CultureInfo.InvariantCulture) : "")
            )
        );
    }

    /// <param name="text">The line.</param>
    /// <param name="before">The children of the line before.</param>
    /// <param name="nodes">The subtrees so far, by name.</param>
    public static Run[] Read(string text, Run[] before, Dictionary<string, int> nodes)
    {
        var runs = new List<Run>();
        var above = new Cursor(before);
        foreach (string item in text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            var (name, count) = item.Split('x') switch
            {
                [string only] => (only, 1),
                [string first, string times]
                    when int.TryParse(times, NumberStyles.None, CultureInfo.InvariantCulture, out int repeats)
                        && repeats is > 0 and <= Aifv.AifvSource.MaxSymbolCount => (first, repeats),
                _ => throw CodeErrors.InvalidCode.With(
                    $"{VisibleText.Quote(item)} is not a child. Write a subtree's name, such as 4, or a name and a count, such as 4x3."
                ),
            };
            if (name != DittoMark)
            {
                int node = nodes.TryGetValue(name, out int found)
                    ? found
                    : throw CodeErrors.InvalidCode.With(
                        $"There is no subtree {VisibleText.Quote(name)}. A subtree is listed before any that has it as a child."
                    );
                runs.Add(new Run(node, count));
            }

            for (Run part; count > 0; count -= part.Count)
            {
                part = above.Take(count);
                if (name == DittoMark)
                {
                    runs.Add(
                        part.Node != Ditto
                            ? part
                            : throw CodeErrors.InvalidCode.With(
                                $"{VisibleText.Quote(item)} repeats a child that the line before does not have."
                            )
                    );
                }
            }
        }

        return [.. runs];
    }

    private static Run[] WithDittos(Run[] children, Run[] before)
    {
        var runs = new List<Run>();
        var above = new Cursor(before);
        foreach (Run run in children)
        {
            for (int left = run.Count; left > 0; )
            {
                Run part = above.Take(left);
                ParseForest.Append(runs, part.Node == run.Node ? Ditto : run.Node, part.Count);
                left -= part.Count;
            }
        }

        return [.. runs];
    }

    /// <summary>Goes through the children of a line. Past its end they are no node.</summary>
    private sealed class Cursor(Run[] runs)
    {
        private int at;
        private int used;

        /// <summary>The next children, as many as are the same, up to a limit.</summary>
        public Run Take(int most)
        {
            if (at == runs.Length)
            {
                return new Run(Ditto, most);
            }

            Run part = runs[at] with { Count = Math.Min(most, runs[at].Count - used) };
            (at, used) = used + part.Count == runs[at].Count ? (at + 1, 0) : (at, used + part.Count);
            return part;
        }
    }
}
