namespace MarkovPolytope.Chains;

/// <summary>The errors that blame a user's oracle.</summary>
internal static class OracleFault
{
    public static MarkovPolytopeException InvalidState(string reason, Exception? inner = null) =>
        ChainErrors.InvalidOracleState.With($"The oracle returned an invalid state. {reason}", inner);

    /// <param name="type">The type, as a message names it.</param>
    /// <param name="x">The query's point.</param>
    /// <param name="kind">The error.</param>
    /// <param name="returned">What the oracle returned, and what is wrong with it.</param>
    public static MarkovPolytopeException At<T>(string type, T[] x, ErrorKind kind, FormattableString returned)
        where T : struct =>
        kind.With($"For {type} at x = {Show(x)}, the oracle returned {FormattableString.Invariant(returned)}.");

    public static string Show<T>(T[] x)
        where T : struct
    {
        const int MostShown = 8;
        var shown = x.Take(MostShown).Select(value => FormattableString.Invariant($"{Scalar.ToDouble(value):G6}"));
        return $"({string.Join(", ", shown)}{(x.Length > MostShown ? ", …" : "")})";
    }
}
