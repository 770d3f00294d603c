using System.Collections.ObjectModel;
using System.Globalization;

namespace MarkovPolytope;

/// <summary>Read-only lists for results. As text, such as a cell of Export-Csv, one gives its items and not its type's name.</summary>
internal static class ResultList
{
    public static IReadOnlyList<T> Of<T>(IList<T> items) => new Shown<T>(items);

    public static IReadOnlyDictionary<string, double> ByName(IDictionary<string, double> values) => new Named(values);

    /// <summary>The list that <see cref="Of"/> was given, for one that it made.</summary>
    public static IReadOnlyList<T> Unwrapped<T>(IReadOnlyList<T> list) =>
        (list as Shown<T>)?.Inner as IReadOnlyList<T> ?? list;

    public static string Join<T>(IEnumerable<T> items) =>
        string.Join(", ", items.Select(item => Convert.ToString(item, CultureInfo.InvariantCulture)));

    private sealed class Named(IDictionary<string, double> values) : ReadOnlyDictionary<string, double>(values)
    {
        public override string ToString() =>
            Join(this.Select(pair => FormattableString.Invariant($"{pair.Key} = {pair.Value}")));
    }

    private sealed class Shown<T>(IList<T> items) : ReadOnlyCollection<T>(items)
    {
        public IList<T> Inner => Items;

        public override string ToString() => Join(this);
    }
}
