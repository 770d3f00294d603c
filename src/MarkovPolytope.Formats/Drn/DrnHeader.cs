using System.Globalization;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Formats.Drn;

/// <summary>The kinds of model that we read, as the format spells them.</summary>
internal enum DrnKind
{
    DTMC,
    CTMC,
    MDP,
}

/// <summary>The sections of a DRN file above its model. Errors do not name the place.</summary>
internal sealed class DrnHeader
{
    private string[] rewardWords = [];

    private DrnHeader() { }

    public DrnKind Kind { get; private set; }

    public int StateCount { get; private set; }

    public int? ChoiceCount { get; private set; }

    /// <summary>The text of the number that each name, such as $0, stands for.</summary>
    public Dictionary<string, string> Placeholders { get; } = [];

    public int NamedRewardCount => rewardWords.Count(word => word.Length > 0);

    /// <summary>Reads up to and including the line @model.</summary>
    public static DrnHeader Read(DrnLines lines)
    {
        var header = new DrnHeader();
        HashSet<string> seen = [];
        string? section = null;
        while (lines.TryRead(out ReadOnlySpan<char> line))
        {
            if (line.TrimStart() is ['@', ..] title)
            {
                ReadOnlySpan<char> name = title.IndexOfAny(": \t") is >= 0 and int end ? title[..end] : title;
                section = name.ToString();
                if (!seen.Add(section))
                {
                    throw FormatErrors.DuplicateKey.With($"The section {section} is given twice.");
                }

                if (section == "@model")
                {
                    return Array.Find(["@type", "@nr_states"], needed => !seen.Contains(needed)) is { } absent
                        ? throw FormatErrors.MissingKey.With($"The section {absent} must come before @model.")
                        : header;
                }

                line = title[name.Length..].TrimStart(": \t");
                header.Take(section, line);
            }
            else if (!line.IsWhiteSpace() && !line.TrimStart().StartsWith("//"))
            {
                header.Take(section, line);
            }
            else
            {
                continue;
            }

            // Only placeholders take more than one line.
            section = line.IsWhiteSpace() || section == "@placeholders" ? section : null;
        }

        throw FormatErrors.MissingKey.With($"The file ends before its section @model.");
    }

    /// <summary>The refusal of a kind of model, such as "a Markov automaton".</summary>
    public static MarkovPolytopeException Unsupported(string kind) =>
        FormatErrors.WrongKindOfFile.With($"The file holds {kind}. Only a DTMC, a CTMC or an MDP can be read.");

    public static MarkovPolytopeException HasIntervals() => Unsupported("a model with intervals for numbers");

    public static MarkovPolytopeException HasObservations() => Unsupported("a POMDP, a partially observable model");

    /// <summary>
    /// The names of so many reward models. One without a name shows only as an extra space, or not at all, so their
    /// number is not known until a state has given its rewards.
    /// </summary>
    public string[] RewardNames(int count)
    {
        string[] words = count == NamedRewardCount ? Array.FindAll(rewardWords, word => word.Length > 0) : rewardWords;
        if (words.Skip(count).Any(word => word.Length > 0))
        {
            throw FormatErrors.InvalidValue.With(
                $"The brackets must hold a number for each of the {NamedRewardCount} reward models, and they hold {count}."
            );
        }

        string[] names = [.. Enumerable.Range(0, count).Select(NameAt)];
        HashSet<string> seen = [];
        return Array.Find(names, name => !seen.Add(name)) is { } repeated
            ? throw ChainErrors.DuplicateName.With($"Two reward models are named {VisibleText.Quote(repeated)}.")
            : names;

        string NameAt(int index) =>
            words.ElementAtOrDefault(index) is { Length: > 0 } name ? name
            : count == 1 ? "cost"
            : FormattableString.Invariant($"rew{index}");
    }

    private static DrnKind KindOf(string name) =>
        name.ToUpperInvariant() switch
        {
            "DTMC" => DrnKind.DTMC,
            "CTMC" => DrnKind.CTMC,
            "MDP" => DrnKind.MDP,
            "MA" or "MARKOV AUTOMATON" or "MARKOVAUTOMATON" => throw Unsupported("a Markov automaton"),
            "POMDP" => throw HasObservations(),
            "SMG" or "S2PG" or "STPG" or "CSG" => throw Unsupported($"a stochastic game ({name})"),
            "IDTMC" or "IMDP" => throw Unsupported($"a model with intervals for numbers ({name})"),
            _ => throw Unsupported($"a model of the kind {VisibleText.Quote(name)}"),
        };

    private static int CountIn(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long count) && count > 0
            ? (int)Math.Min(count, int.MaxValue)
            : throw FormatErrors.InvalidNumber.With($"{VisibleText.Quote(text)} is not a whole number above 0.");

    private void Take(string? section, ReadOnlySpan<char> line)
    {
        string text = line.Trim().ToString();
        switch (section)
        {
            case "@type":
                Kind = KindOf(text);
                break;
            case "@value_type" when text.EndsWith("interval", StringComparison.Ordinal):
                throw HasIntervals();
            case "@value_type" when text is not ("double" or "rational"):
                throw Unsupported($"a model whose numbers are {VisibleText.Quote(text)}");
            case "@parameters" when text.Length > 0:
                throw Unsupported($"a parametric model, with the parameters {VisibleText.Quote(text)}");
            case "@value_type" or "@parameters":
            case "@placeholders" or "@nr_states" or "@nr_choices" when text.Length == 0:
                break;
            case "@placeholders":
                AddPlaceholder(text);
                break;
            case "@reward_models":
                rewardWords = line.ToString().Split(' ', '\t');
                break;
            case "@nr_states":
                StateCount = CountIn(text);
                if (StateCount > MarkovProblem.MaxTypeCount)
                {
                    throw FormatErrors.InputTooLarge.With(
                        $"The model has {text} states, and the most is {MarkovProblem.MaxTypeCount:N0}."
                    );
                }

                break;
            case "@nr_choices":
                ChoiceCount = CountIn(text);
                break;
            case null:
                throw FormatErrors.InvalidSyntax.With(
                    $"{VisibleText.Quote(text)} stands where a DRN file has a section, such as @type or @model."
                );
            default:
                throw FormatErrors.UnknownKey.With($"DRN has no section {VisibleText.Quote(section)}.");
        }
    }

    private void AddPlaceholder(string text)
    {
        if (text.Split(':', 2, StringSplitOptions.TrimEntries) is not [['$', _, ..] name, string number])
        {
            throw FormatErrors.InvalidSyntax.With($"A placeholder is written $name : number.");
        }

        if (!Placeholders.TryAdd(name, Placeholders.GetValueOrDefault(number, number)))
        {
            throw FormatErrors.DuplicateKey.With($"The placeholder {VisibleText.Quote(name)} is given twice.");
        }
    }
}
