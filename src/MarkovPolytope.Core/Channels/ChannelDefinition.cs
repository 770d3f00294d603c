using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels;

/// <summary>Checks that states make a channel. An error names the state, and its place in a file if it has one.</summary>
internal sealed class ChannelDefinition(IReadOnlyList<ChannelState> states, Func<int, int?, string>? placeOf)
{
    // Costs are multiplied by probabilities and by each other's ratios, and must stay in floating point's range.
    private const double LeastCost = 1e-30;
    private const double GreatestCost = 1e30;

    public Dictionary<string, int> IndexStates()
    {
        if (states.Count == 0)
        {
            throw ChannelErrors.InvalidChannel.With($"The channel has no states.");
        }

        var indices = new Dictionary<string, int>();
        for (int state = 0; state < states.Count; state++)
        {
            if (state == Channel.MaxStateCount)
            {
                throw Fault(
                    ChannelErrors.ChannelTooLarge,
                    state,
                    null,
                    $"is one too many: a channel may have {Channel.MaxStateCount:N0} states, and this has {states.Count:N0}."
                );
            }

            if (!VisibleText.IsWellFormed(states[state].Name))
            {
                throw Fault(ChannelErrors.InvalidChannel, state, null, $"has half of a surrogate pair in its name.");
            }

            if (!indices.TryAdd(states[state].Name, state))
            {
                throw Fault(ChannelErrors.InvalidChannel, state, null, $"is given twice.");
            }
        }

        return indices;
    }

    public ChannelEdge[][] ResolveLetters(Dictionary<string, int> indices)
    {
        var edges = new ChannelEdge[states.Count][];
        var alphabet = new HashSet<char>();
        for (int state = 0, total = 0; state < states.Count; state++)
        {
            IReadOnlyList<ChannelLetter> letters = states[state].Letters;
            if (letters.Count == 0)
            {
                throw Fault(ChannelErrors.DeadEnd, state, null, $"has no letters, so it is a dead end.");
            }

            var seen = new HashSet<char>();
            edges[state] = new ChannelEdge[letters.Count];
            for (int index = 0; index < letters.Count; index++)
            {
                edges[state][index] = Resolve(state, index, seen, indices);
                alphabet.Add(letters[index].Letter);
                if (alphabet.Count > Channel.MaxAlphabetSize || ++total > Channel.MaxEdgeCount)
                {
                    throw Fault(
                        ChannelErrors.ChannelTooLarge,
                        state,
                        index,
                        $"has a letter too many: a channel may have {Channel.MaxAlphabetSize} different letters, and {Channel.MaxEdgeCount:N0} in all its states together."
                    );
                }
            }
        }

        return edges;
    }

    /// <summary>The strongly connected sets of states that the start reaches, and that are more than a bare cycle.</summary>
    public List<int[]> FindCarryingComponents(ChannelEdge[][] edges)
    {
        int[][] targets = Array.ConvertAll(edges, from => Array.ConvertAll(from, edge => edge.Target));
        List<int[]> carrying = Graphs
            .ComponentsFromStart(targets)
            .FindAll(members =>
                members.Sum(state => targets[state].Count(target => Array.BinarySearch(members, target) >= 0))
                > members.Length
            );
        return carrying.Count > 0
            ? carrying
            : throw Fault(
                ChannelErrors.NoCapacity,
                0,
                null,
                $"starts a channel that can carry nothing: sooner or later, every path from it has no choice of letters left. Some state must have two letters from which it can be reached again."
            );
    }

    private ChannelEdge Resolve(int state, int index, HashSet<char> seen, Dictionary<string, int> indices)
    {
        ChannelLetter letter = states[state].Letters[index];
        string quoted = VisibleText.Quote(letter.Letter.ToString());
        if (char.IsSurrogate(letter.Letter))
        {
            throw Fault(ChannelErrors.InvalidLetter, state, index, $"has half of a surrogate pair as a letter.");
        }

        if (!seen.Add(letter.Letter))
        {
            throw Fault(ChannelErrors.DuplicateLetter, state, index, $"has the letter {quoted} twice.");
        }

        if (letter.Cost is not (>= LeastCost and <= GreatestCost))
        {
            FormattableString rule = $"from {LeastCost:0e0} to {GreatestCost:0e0}";
            throw Fault(
                ChannelErrors.InvalidLetterCost,
                state,
                index,
                $"gives the letter {quoted} the cost {letter.Cost}. A cost must be {(letter.ExactCost.Sign <= 0 ? "above 0" : rule)}."
            );
        }

        return indices.TryGetValue(letter.Next, out int target)
            ? new ChannelEdge(letter.Letter, letter.ExactCost, letter.Cost, target)
            : throw Fault(
                ChannelErrors.UnknownNextState,
                state,
                index,
                $"leads by the letter {quoted} to {VisibleText.Quote(letter.Next)}, which is not a state of the channel."
            );
    }

    private MarkovPolytopeException Fault(ErrorKind kind, int state, int? letter, FormattableString predicate)
    {
        MarkovPolytopeException fault = kind.With($"State {VisibleText.Quote(states[state].Name)} {predicate}");
        return placeOf is null ? fault : fault.At(placeOf(state, letter));
    }
}
