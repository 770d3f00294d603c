using System.Collections.ObjectModel;
using System.Globalization;

namespace MarkovPolytope;

/// <summary>Read-only lists for results. As text, such as a cell of Export-Csv, one gives its items and not its type's name.</summary>
internal static class ResultList
{
    public static IReadOnlyList<T> Of<T>(IList<T> items) => new Items<T>(items);

    public static string Join<T>(IEnumerable<T> items) =>
        string.Join(", ", items.Select(item => Convert.ToString(item, CultureInfo.InvariantCulture)));

    private sealed class Items<T>(IList<T> items) : ReadOnlyCollection<T>(items)
    {
        public override string ToString() => Join(this);
    }
}
