using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.RegularExpressions;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Formats.Drn;

/// <summary>Reads DRN, the explicit format of Storm, which PRISM also writes. This class knows only its syntax.</summary>
internal sealed partial class DrnReader
{
    /// <summary>Starts our comment that gives, as a JSON string, the name of the state or action above it.</summary>
    public const string NameComment = "//name ";

    /// <summary>The format's word for an action without a name.</summary>
    public const string NoName = "__NOLABEL__";

    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create("0123456789+-./eE");

    private readonly DrnLines lines;
    private readonly DrnHeader header;
    private readonly DrnModel model;
    private readonly List<int> rewards = [];

    private DrnReader(DrnLines lines, ReadContext context)
    {
        (this.lines, header) = (lines, DrnHeader.Read(lines));
        model = new DrnModel(header, context);
    }

    /// <summary>Whether a file that starts with this text is meant as DRN.</summary>
    public static bool Recognizes(string head, ReadContext context) =>
        Opening().IsMatch(head) || (FileName().IsMatch(context.File ?? "") && head.TrimStart() is ['/' or '@', ..]);

    public static ListedProblem Read(TextReader text, ReadContext context)
    {
        var lines = new DrnLines(text);
        try
        {
            return new DrnReader(lines, context).ReadModel();
        }
        catch (MarkovPolytopeException error) when (!IsLocated(error, context))
        {
            throw context.Locate(error, lines.Number);
        }
    }

    // The decoder and the checks of a whole action name their own lines.
    private static bool IsLocated(MarkovPolytopeException error, ReadContext context) =>
        error.Message.StartsWith($"{context.File},", StringComparison.Ordinal)
        || error.Message.StartsWith($"{context.File}:", StringComparison.Ordinal);

    [GeneratedRegex(@"\A(?>\s+|//[^\r\n]*)*@(type\s*:|value_type\s*:|parameters\s|nr_states\s)")]
    private static partial Regex Opening();

    [GeneratedRegex(@"\.drn(\.gz)?\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex FileName();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<char> TakeWord(scoped ref ReadOnlySpan<char> text)
    {
        int length = 0;
        while (length < text.Length && text[length] is not (' ' or '\t'))
        {
            length++;
        }

        ReadOnlySpan<char> word = text[..length];
        text = text[length..].TrimStart();
        return word;
    }

    /// <summary>Takes the text from a first character, such as a bracket, to the one that closes it.</summary>
    private static ReadOnlySpan<char> TakeEnclosed(scoped ref ReadOnlySpan<char> text, char closing)
    {
        ReadOnlySpan<char> inside = text[1..].IndexOf(closing) is >= 0 and int length
            ? text.Slice(1, length)
            : throw FormatErrors.InvalidSyntax.With($"The closing {closing} is missing.");
        text = text[(inside.Length + 2)..].TrimStart();
        return inside;
    }

    /// <summary>The whole number that the text starts with, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeIndex(scoped ref ReadOnlySpan<char> text)
    {
        const int MostDigits = 9;
        int length = 0,
            index = 0;
        for (; length < text.Length && char.IsAsciiDigit(text[length]); length++)
        {
            index = (10 * index) + (text[length] - '0');
        }

        text = text[length..].TrimStart();
        return length is 0 or > MostDigits ? -1 : index;
    }

    private static MarkovPolytopeException NotALine(ReadOnlySpan<char> line) =>
        FormatErrors.InvalidSyntax.With(
            $"{VisibleText.Quote(line.ToString())} is no state, action or transition. They are written state 0, action 0 and 1 : 0.5."
        );

    private static string NameIn(ReadOnlySpan<char> json)
    {
        try
        {
            using var name = JsonDocument.Parse(json.ToString());
            return name.RootElement.GetString()!;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw FormatErrors.InvalidSyntax.With($"The name after {NameComment}must be a JSON string.", error);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ListedProblem ReadModel()
    {
        while (lines.TryRead(out ReadOnlySpan<char> line))
        {
            line = line.Trim();
            switch (line)
            {
                case []:
                    break;
                case [>= '0' and <= '9', ..]:
                    ReadTransition(line);
                    break;
                case ['s', 't', 'a', 't', 'e', ' ' or '\t', .. var rest]:
                    ReadState(rest.TrimStart());
                    break;
                case ['a', 'c', 't', 'i', 'o', 'n', ' ' or '\t', .. var rest]:
                    ReadAction(rest.TrimStart());
                    break;
                case ['/', '/', ..]:
                    if (line.StartsWith(NameComment + '"'))
                    {
                        model.Rename(NameIn(line[NameComment.Length..]));
                    }

                    break;
                default:
                    throw NotALine(line);
            }
        }

        return model.Build();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadState(ReadOnlySpan<char> text)
    {
        model.StartState(TakeIndex(ref text), lines.Number);
        while (text is not ([] or ['/', '/', ..]))
        {
            switch (text[0])
            {
                case '[':
                    model.SetRewards(TakeRewards(ref text));
                    break;
                case '!':
                    model.SetExitRate(NumberOf(TakeWord(ref text)[1..]));
                    break;
                case '{':
                    throw DrnHeader.HasObservations();
                default:
                    model.AddLabel(text[0] == '"' ? TakeEnclosed(ref text, '"') : TakeWord(ref text));
                    break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadAction(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> name = text is ['[', ..] ? [] : TakeWord(ref text);
        model.StartAction(name is NoName ? [] : name, lines.Number);
        if (text is ['[', ..])
        {
            model.SetRewards(TakeRewards(ref text));
        }

        while (text is not ([] or ['/', '/', ..]))
        {
            model.AddActionLabel(text[0] == '"' ? TakeEnclosed(ref text, '"') : TakeWord(ref text));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadTransition(ReadOnlySpan<char> line)
    {
        ReadOnlySpan<char> text = line;
        int target = TakeIndex(ref text);
        if (target < 0 || text is not [':', .. var number])
        {
            throw NotALine(line);
        }

        model.AddTransition(target, NumberOf(number.TrimStart()));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> TakeRewards(scoped ref ReadOnlySpan<char> text)
    {
        rewards.Clear();
        ReadOnlySpan<char> list = TakeEnclosed(ref text, ']');
        for (int comma = list.IsWhiteSpace() ? -1 : 0; comma >= 0; list = list[(comma + 1)..])
        {
            comma = list.IndexOf(',');
            rewards.Add(NumberOf((comma < 0 ? list : list[..comma]).Trim()));
        }

        return rewards;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NumberOf(ReadOnlySpan<char> text) =>
        text is "0" ? DrnModel.Zero
        : text.ContainsAnyExcept(NumberCharacters) ? NumberOf(Resolved(text.ToString()))
        : model.Numbers.Add(text, lines.Number, isInvariant: true);

    /// <summary>The plain number that a placeholder stands for, or that a comment follows.</summary>
    private string Resolved(string text)
    {
        string bare = text.Split("//")[0].TrimEnd();
        string number = header.Placeholders.GetValueOrDefault(bare, bare);
        return !number.AsSpan().ContainsAnyExcept(NumberCharacters) ? number
            : number is ['[', ..] ? throw DrnHeader.HasIntervals()
            : number is ['$', ..]
                ? throw FormatErrors.InvalidNumber.With($"There is no placeholder {VisibleText.Quote(number)}.")
            : throw FormatErrors.InvalidNumber.With(
                $"{VisibleText.Quote(number)} is not a finite number. Write it like 12, 0.5, 1e-3 or 1/3."
            );
    }
}
