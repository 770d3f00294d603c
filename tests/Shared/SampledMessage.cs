using MarkovPolytope.Aifv;

namespace MarkovPolytope.Reference;

/// <summary>Messages whose symbols are drawn independently from a source.</summary>
internal static class SampledMessage
{
    public static object[] Of(AifvSource source, int length, Random random) =>
        Draw(source, [.. source.Symbols], length, random);

    public static byte[] Bytes(AifvSource source, int length, Random random) =>
        Draw(source, [.. source.Symbols.Cast<byte>()], length, random);

    private static T[] Draw<T>(AifvSource source, T[] symbols, int length, Random random)
    {
        double sum = 0;
        double[] ends = [.. source.Probabilities.Select(probability => sum += probability)];
        var message = new T[length];
        for (int at = 0; at < length; at++)
        {
            double draw = random.NextDouble() * sum;
            int found = draw < ends[0] ? 0 : Array.BinarySearch(ends, draw);
            message[at] = symbols[found < 0 ? ~found : found];
        }

        return message;
    }
}
