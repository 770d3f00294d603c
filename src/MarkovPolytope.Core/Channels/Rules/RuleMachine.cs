using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels.Rules;

/// <summary>Makes a channel of rules: the automaton of the forbidden words times the imbalance, trimmed and minimised.</summary>
/// <remarks>Limits on runs are forbidden words too.</remarks>
internal sealed class RuleMachine(ChannelRules rules)
{
    // States before they are minimised.
    private const int MostStates = 32 * Channel.MaxStateCount;
    private const string StartName = "(start)";

    private readonly string letters = rules.Letters;

    public static int CheckCount(int stateCount) => stateCount < MostStates ? stateCount : throw TooLarge();

    public Channel ToChannel(CancellationToken cancellation)
    {
        CheckLetters();
        int[][] next = Explore(new WordMachine(letters, [.. Forbidden(), .. Runs()]), Steps());
        RemoveDeadEnds(next);
        int[] classes = Graphs.Lump(next.Length, (state, known) =>
        {
            cancellation.ThrowIfCancellationRequested();
            return state == 0 && known.Max() > Channel.MaxStateCount
                ? throw TooLarge()
                : next[state].Select(target => target < 0 ? -1 : known[target]);
        });

        // A state is named for the first of the shortest strings that lead to it.
        List<(int State, string Word)> found = [(0, "")];
        Dictionary<int, string> names = new() { [classes[0]] = StartName };
        for (int index = 0; index < found.Count; index++)
        {
            var (state, word) = found[index];
            found.AddRange(
                Moves(state)
                    .Where(move => names.TryAdd(classes[move.Target], word + letters[move.Letter]))
                    .Select(move => (move.Target, word + letters[move.Letter]))
            );
        }

        try
        {
            return found.Count > Channel.MaxStateCount
                ? throw TooLarge()
                : new Channel(
                    found.Select(entry => new ChannelState(
                        names[classes[entry.State]],
                        Moves(entry.State)
                            .Select(move => new ChannelLetter(
                                letters[move.Letter],
                                rules.LetterCosts?[move.Letter] ?? 1,
                                names[classes[move.Target]]
                            ))
                    ))
                );
        }
        catch (MarkovPolytopeException error)
            when (error.Kind == ChannelErrors.DeadEnd || error.Kind == ChannelErrors.NoCapacity)
        {
            throw ChannelErrors.NoCapacity.With(
                $"The rules leave no lasting choice of letters, so the channel could carry nothing.",
                error
            );
        }

        IEnumerable<(int Letter, int Target)> Moves(int state) =>
            next[state].Select((target, letter) => (letter, target)).Where(move => move.target >= 0);
    }

    private static MarkovPolytopeException TooLarge() =>
        ChannelErrors.ChannelTooLarge.With(
            $"The rules need too many states. A channel may have {Channel.MaxStateCount:N0}, and {MostStates:N0} before equal ones are merged. Use fewer or shorter words, or tighter limits."
        );

    private static MarkovPolytopeException Invalid(FormattableString message) =>
        ChannelErrors.InvalidRule.With(message);

    /// <summary>A code must always be able to go on, so no letter may lead where it cannot.</summary>
    private static void RemoveDeadEnds(int[][] next)
    {
        int[][] sources = Graphs.Reversed(
            Array.ConvertAll(next, targets => Array.FindAll(targets, target => target >= 0).Distinct().ToArray())
        );
        var dead = new Stack<int>(Enumerable.Range(0, next.Length).Where(state => next[state].Max() < 0));
        while (dead.TryPop(out int state))
        {
            foreach (int source in sources[state])
            {
                next[source].AsSpan().Replace(state, -1);
                if (next[source].Max() < 0)
                {
                    dead.Push(source);
                }
            }
        }
    }

    private int[][] Explore(WordMachine words, int[] steps)
    {
        // Run lengths count from a one that is taken to come just before the start.
        int first = rules.MinZeros is null
            ? 0
            : Math.Max(0, words.Next(0, letters.IndexOf(Channel.AsBits(letters)[1], StringComparison.Ordinal)));
        List<(int Node, int Excess)> states = [(first, 0)];
        Dictionary<(int, int), int> indices = new() { [states[0]] = 0 };
        var next = new List<int[]>();
        while (next.Count < states.Count)
        {
            var (node, excess) = states[next.Count];
            next.Add([.. steps.Select((step, letter) => IndexOf(words.Next(node, letter), excess + step))]);
        }

        return [.. next];

        int IndexOf(int node, int excess)
        {
            if (node == WordMachine.Forbidden || Math.Abs(excess) > rules.MaxImbalance)
            {
                return -1;
            }

            if (indices.TryAdd((node, excess), CheckCount(states.Count)))
            {
                states.Add((node, excess));
            }

            return indices[(node, excess)];
        }
    }

    private void CheckLetters()
    {
        if (letters.Length is < 2 or > Channel.MaxAlphabetSize)
        {
            throw Invalid($"A channel needs from 2 to {Channel.MaxAlphabetSize} letters, not {letters.Length}.");
        }

        if (letters.GroupBy(letter => letter).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw ChannelErrors.DuplicateLetter.With(
                $"The letter {VisibleText.Quote(repeated.Key.ToString())} is given twice."
            );
        }

        if (rules.LetterCosts is { } costs && costs.Count != letters.Length)
        {
            throw Invalid($"There are {letters.Length} letters, but {costs.Count} costs.");
        }
    }

    private IEnumerable<string> Forbidden() =>
        rules.Forbid.Select(word =>
            string.IsNullOrEmpty(word)
                ? throw Invalid($"A forbidden word must have at least one letter.")
                : InLetters(word, "The forbidden word")
        );

    private IEnumerable<string> Runs()
    {
        if (rules.MaxRun < 1)
        {
            throw Invalid($"The longest run must be 1 or more, not {rules.MaxRun}.");
        }

        IEnumerable<string> runs = rules.MaxRun is { } most
            ? letters.Select(letter => new string(letter, CheckRun(most) + 1))
            : [];
        if (rules is { MinZeros: null, MaxZeros: null })
        {
            return runs;
        }

        if (Channel.AsBits(letters) is not [char zero, char one])
        {
            throw Invalid(
                $"A run-length limit is for two letters, not {letters.Length}. A longest run works for any number."
            );
        }

        int least = rules.MinZeros ?? 0;
        return least < 0 || rules.MaxZeros < least
            ? throw Invalid(
                $"A run-length limit (d, k) needs 0 ≤ d ≤ k, but d is {least}{(rules.MaxZeros is { } k ? FormattableString.Invariant($" and k is {k}") : "")}."
            )
            : runs.Concat(Enumerable.Range(0, CheckRun(least)).Select(zeros => $"{one}{new string(zero, zeros)}{one}"))
                .Concat(rules.MaxZeros is { } longest ? [new string(zero, CheckRun(longest) + 1)] : []);

        static int CheckRun(int length) => length <= Channel.MaxStateCount ? length : throw TooLarge();
    }

    /// <summary>What each letter adds to the imbalance.</summary>
    private int[] Steps()
    {
        if (rules is { Balance: null, MaxImbalance: null })
        {
            return new int[letters.Length];
        }

        string side = rules.Balance
            ?? (
                letters.Length == 2
                    ? letters[..1]
                    : throw Invalid(
                        $"A bound on imbalance needs the letters to balance against the others, such as GC."
                    )
            );
        int[] steps =
        [
            .. letters.Select(letter =>
                InLetters(side, "The balance").Contains(letter, StringComparison.Ordinal) ? 1 : -1
            ),
        ];
        return rules.MaxImbalance is not >= 1 ? throw Invalid($"A balance needs a greatest imbalance of 1 or more.")
            : steps.Min() == steps.Max()
                ? throw Invalid($"The balance {VisibleText.Quote(side)} must have some of the letters, and not all.")
            : steps;
    }

    private string InLetters(string text, string what) =>
        text.AsSpan().IndexOfAnyExcept(letters) is >= 0 and int at
            ? throw Invalid(
                $"{what} {VisibleText.Quote(text)} has {VisibleText.Quote(text[at..(at + 1)])}, which is none of the letters {VisibleText.Quote(letters)}."
            )
            : text;
}
