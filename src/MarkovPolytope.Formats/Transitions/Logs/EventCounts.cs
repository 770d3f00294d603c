using System.Globalization;
using System.Runtime.InteropServices;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Counts how often each state follows each other in some sequences, and makes the chain.</summary>
internal sealed class EventCounts(ReadContext context)
{
    /// <summary>The state of an event that has none. No transition is counted across it.</summary>
    public const int Gap = -1;

    private readonly NameTable states = new();
    private readonly BlockList<int> typeOfState = new();
    private readonly List<string> typeNames = [];
    private readonly Dictionary<(int From, int To), long> counts = [];

    // The latest type of each sequence.
    private readonly BlockList<int> latest = new();
    private bool hasWarnedOfGap;

    /// <summary>The number of a state, or <see cref="Gap"/> for a blank.</summary>
    public int StateOf(ReadOnlySpan<char> name, int line)
    {
        if (name.IsEmpty)
        {
            if (!hasWarnedOfGap)
            {
                context.Warn(
                    "The event has no state. Here and below, no transition is counted across such a gap.",
                    line
                );
            }

            hasWarnedOfGap = true;
            return Gap;
        }

        int state = states.NumberOf(name);
        if (state == typeOfState.Count)
        {
            typeOfState.Add(
                state < MarkovProblem.MaxTypeCount ? Gap : throw context.Locate(TransitionTable.TooManyStates(), line)
            );
        }

        return state;
    }

    /// <summary>Adds the next event of a sequence. States become types in the order in which they arrive here.</summary>
    public void Add(int sequence, int state)
    {
        if (state != Gap && typeOfState[state] == Gap)
        {
            typeOfState[state] = typeNames.Count;
            typeNames.Add(states.Names[state]);
        }

        while (latest.Count <= sequence)
        {
            latest.Add(Gap);
        }

        var (from, to) = (latest[sequence], state == Gap ? Gap : typeOfState[state]);
        latest[sequence] = to;
        if (
            from != Gap
            && to != Gap
            && CollectionsMarshal.GetValueRefOrAddDefault(counts, (from, to), out _)++ == 0
            && counts.Count > Limits.Transitions
        )
        {
            throw context.Locate(TransitionRows.TooMany(), 0);
        }
    }

    public ListedProblem Build()
    {
        if (counts.Count == 0)
        {
            throw context.Locate(
                FormatErrors.InvalidTable.With(
                    $"No sequence has two events in a row, so there is no transition to count."
                ),
                0
            );
        }

        var rows = new TransitionRows { Kind = WeightKind.Count };
        bool[] isLeft = new bool[typeNames.Count];
        foreach (var ((from, to), count) in counts)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            isLeft[from] = true;
            rows.Add(
                from,
                -1,
                0,
                new Transition(to, rows.Weights.Add(count.ToString(CultureInfo.InvariantCulture), 0))
            );
        }

        int[] types = [.. Enumerable.Range(0, typeNames.Count)],
            ends = Array.FindAll(types, type => !isLeft[type]);
        Array.ForEach(ends, type => rows.AddStay(type, type));
        if (ends.Length > 0)
        {
            context.Warn(
                $"A state that no event follows was taken as an end state, which is never left: {Spelling.List(ends.Select(type => typeNames[type]))}.",
                0
            );
        }

        if (Spelling.TwinsAmong(typeNames) is { } twins)
        {
            context.Warn($"The states {twins} are spelt nearly alike, and were kept apart.", 0);
        }

        return new ProblemAssembler(rows, [.. typeNames], [], context).Build(types);
    }
}
