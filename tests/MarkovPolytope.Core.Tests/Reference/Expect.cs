namespace MarkovPolytope.Reference;

internal static class Expect
{
    /// <summary>The action fails with this error id, and a message that holds each of the parts.</summary>
    public static void Error(string id, Action action, params string[] parts)
    {
        var error = Assert.Throws<MarkovPolytopeException>(action);
        Assert.Equal(id, error.ErrorId);
        Assert.All(parts, part => Assert.Contains(part, error.Message, StringComparison.Ordinal));
    }

    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
