using System.Numerics;
using System.Text.Json;

namespace MarkovPolytope;

/// <summary>What the tests use of .NET 9 and 10. They are built for .NET 8, so that they can also run there.</summary>
internal static class LaterFramework
{
    private static readonly JsonSerializerOptions WebOptions = new(JsonSerializerDefaults.Web);

    public static IEnumerable<(int Index, T Item)> Index<T>(this IEnumerable<T> items) =>
        items.Select((item, index) => (index, item));

    public static IEnumerable<KeyValuePair<TKey, int>> CountBy<T, TKey>(
        this IEnumerable<T> items,
        Func<T, TKey> keyOf
    ) => items.GroupBy(keyOf, (key, group) => KeyValuePair.Create(key, group.Count()));

    // Without it, the array would be reversed in place as a span.
    public static IEnumerable<T> Reverse<T>(this T[] items) => Enumerable.Reverse(items);

    extension(JsonSerializerOptions)
    {
        public static JsonSerializerOptions Web => WebOptions;
    }

    extension(double)
    {
        public static double MaxNative(double a, double b) => a > b ? a : b;
    }

    extension(Vector)
    {
        public static Vector<double> MaxNative(Vector<double> a, Vector<double> b) => Vector.Max(a, b);

        public static Vector<double> FusedMultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> c)
        {
            Span<double> sums = stackalloc double[Vector<double>.Count];
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] = Math.FusedMultiplyAdd(a[i], b[i], c[i]);
            }

            return new(sums);
        }
    }
}
