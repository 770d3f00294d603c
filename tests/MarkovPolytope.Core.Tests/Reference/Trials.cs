namespace MarkovPolytope.Reference;

internal static class Trials
{
    /// <summary>How many seeds a property test tries. The variable MARKOV_TRIALS multiplies that, for a longer search.</summary>
    public static int Count(int usual) =>
        usual * int.Parse(Environment.GetEnvironmentVariable("MARKOV_TRIALS") ?? "1", null);
}
