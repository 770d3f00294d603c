using System.Globalization;
using System.Text.Json;
using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;

namespace MarkovPolytope.Reference;

/// <summary>
/// Least costs of channel codes to 10 decimals, found without this project's code: the small ones by a program over
/// subsets that matched a search from the bare definition, and the large ones by an integer program.
/// </summary>
/// <param name="Channels">Each in the form that <see cref="Parse"/> reads.</param>
/// <param name="English">Karp's table of letter frequencies.</param>
/// <param name="Small">Cases with their own weights.</param>
/// <param name="Large">Cases with named sources.</param>
internal sealed record ChannelOptima(
    Dictionary<string, string> Channels,
    long[] English,
    ChannelOptima.Case[] Small,
    ChannelOptima.Case[] Large
)
{
    public static ChannelOptima All { get; } =
        JsonSerializer.Deserialize<ChannelOptima>(
            typeof(ChannelOptima).Assembly.GetManifestResourceStream("ChannelOptima.json")!,
            JsonSerializerOptions.Web
        )!;

    /// <summary>A named channel, or one that is written out.</summary>
    public static Channel Named(string name) => Parse(All.Channels.GetValueOrDefault(name, name));

    public static long[] WeightsOf(string source) =>
        source switch
        {
            "english" => All.English,
            "uniform256" => [.. Enumerable.Repeat(1L, 256)],
            _ => KnownOptima.Named(source).Weights,
        };

    /// <summary>Reads "state: letter cost next, letter cost next; state: …".</summary>
    public static Channel Parse(string text) => new(ParseStates(text));

    public static IEnumerable<ChannelState> ParseStates(string text) =>
        from state in text.Split("; ")
        let halves = state.Split(':')
        select new ChannelState(
            halves[0],
            from letter in halves[1].Split(',', StringSplitOptions.RemoveEmptyEntries)
            let words = letter.Trim().Split(' ')
            let cost = Fraction.FromDouble(double.Parse(words[1], CultureInfo.InvariantCulture))
            select new ChannelLetter(words[0][0], cost, words[2])
        );

    /// <summary>DNA in its own letters, with a state for the start and for each run that is allowed.</summary>
    public static Channel Dna(int longestRun)
    {
        return new([
            StateAfter(""),
            .. from letter in "ACGT"
            from run in Enumerable.Range(1, longestRun)
            select StateAfter(new string(letter, run)),
        ]);

        ChannelState StateAfter(string run) =>
            new(
                run == "" ? "start" : run,
                "ACGT"
                    .Select(letter => new ChannelLetter(letter, 1, run.StartsWith(letter) ? run + letter : $"{letter}"))
                    .Where(letter => letter.Next.Length <= longestRun)
            );
    }

    internal sealed record Case(string Channel, int Delay, int? Trees, double Cost, long[]? Weights, string? Source)
    {
        public string Rules => Trees is { } count ? $"{count} trees" : $"delay {Delay}";

        public AifvSource ToSource() => KnownOptima.SourceOf(Weights ?? WeightsOf(Source!));

        public ChannelProblem ToProblem() => ProblemFor(ToSource());

        public ChannelProblem ProblemFor(AifvSource source) =>
            Trees is { } count
                ? ChannelProblem.WithTreeCount(source, Named(Channel), count)
                : new ChannelProblem(source, Named(Channel), Delay);
    }
}
