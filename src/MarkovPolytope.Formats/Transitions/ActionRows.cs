using MarkovPolytope.Chains;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>The transitions of each action, wherever they stood in the table. Actions are sorted by type.</summary>
internal sealed class ActionRows
{
    // As for a state in a document, each step of an exact sum gets slower while the denominators keep growing.
    private const int MostDenominatorBits = 4_096;

    private readonly TransitionRows rows;
    private readonly int[] typeOfTarget;
    private readonly BlockList<int> firstRuns = new();

    // The next run of the same action; 0 ends the list, since the table's first run follows none.
    private readonly int[] nextRuns;

    public ActionRows(TransitionRows rows, int typeCount, int actionCount, int[] typeOfTarget, ReadContext context)
    {
        (this.rows, this.typeOfTarget) = (rows, typeOfTarget);
        FirstOfType = new int[typeCount + 1];
        nextRuns = new int[rows.Runs.Count];
        int[] lastRunOfName = new int[actionCount + 1];
        Array.Fill(lastRunOfName, -1);
        foreach (int run in RunsByType(typeCount, context.Cancellation))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var (type, action, _, _) = rows.Runs[run];
            ref int last = ref lastRunOfName[action + 1];
            if (last >= 0 && rows.Runs[last].Type == type)
            {
                nextRuns[last] = run;
            }
            else
            {
                firstRuns.Add(run);
                FirstOfType[type + 1] = firstRuns.Count;
            }

            last = run;
        }
    }

    public int Count => firstRuns.Count;

    /// <summary>The first action of each type, and then the number of all.</summary>
    public int[] FirstOfType { get; }

    public Run FirstRunOf(int action) => rows.Runs[firstRuns[action]];

    /// <summary>Fills the list with the action's transitions, whose targets are then types.</summary>
    public void Gather(int action, List<Transition> transitions)
    {
        transitions.Clear();
        int run = firstRuns[action];
        do
        {
            for (int at = rows.Runs[run].First, end = rows.EndOf(run); at < end; at++)
            {
                Transition transition = rows.Transitions[at];
                transitions.Add(transition with { Target = typeOfTarget[transition.Target] });
            }
        } while ((run = nextRuns[run]) > 0);
    }

    /// <summary>How many of the transitions give a cost, and that cost's index if it is always the same, or else −1.</summary>
    public (int Count, int Shared) CostsIn(List<Transition> transitions)
    {
        var (count, shared) = (0, -1);
        foreach (var (_, _, cost) in transitions)
        {
            if (cost >= 0)
            {
                shared = count++ == 0 || (shared >= 0 && rows.Costs.AreEqual(shared, cost)) ? cost : -1;
            }
        }

        return (count, shared);
    }

    /// <summary>The action's numbers as they were typed, or null if the doubles in <paramref name="rounded"/> tell them.</summary>
    public ExactRow? ExactOf(int action, ReadOnlySpan<double> rounded)
    {
        List<Transition> transitions = [];
        Gather(action, transitions);
        var (costCount, shared) = CostsIn(transitions);
        transitions.RemoveAll(transition => rows.Probabilities[transition.Probability] <= 0);
        transitions.Sort((a, b) => a.Target.CompareTo(b.Target));
        bool isPlain =
            transitions.Count == rounded.Length && (costCount == 0 || (shared >= 0 && rows.Costs.IsPlain(shared)));
        for (int i = 0; isPlain && i < rounded.Length; i++)
        {
            int probability = transitions[i].Probability;
            isPlain = rows.Probabilities[probability] == rounded[i] && rows.Probabilities.IsPlain(probability);
        }

        if (isPlain)
        {
            return null;
        }

        var shares = new Fraction[rounded.Length];
        Fraction sum = 0,
            weighted = 0;
        for (int i = 0, entry = -1; i < transitions.Count; i++)
        {
            Fraction share = rows.Probabilities.ExactOf(transitions[i].Probability);
            entry += i > 0 && transitions[i].Target == transitions[i - 1].Target ? 0 : 1;
            shares[entry] += share;
            sum += share;
            weighted += costCount > 0 && shared < 0 ? share * rows.Costs.ExactOf(transitions[i].Cost) : 0;
            if (Math.Max(sum.Denominator.GetBitLength(), weighted.Denominator.GetBitLength()) > MostDenominatorBits)
            {
                throw ChainErrors.InvalidTransitions.With(
                    $"The action on line {FirstRunOf(action).Line} needs a common denominator of more than {MostDenominatorBits:N0} bits. Give its numbers as decimals."
                );
            }
        }

        Fraction cost = shared >= 0 ? rows.Costs.ExactOf(shared) : weighted / sum;
        return new ExactRow(
            rows.UsesRewards ? -cost : cost,
            sum == 1 ? shares : Array.ConvertAll(shares, share => share / sum)
        );
    }

    private int[] RunsByType(int typeCount, CancellationToken cancellation)
    {
        int[] places = new int[typeCount + 1],
            sorted = new int[rows.Runs.Count];
        for (int run = 0; run < sorted.Length; run++)
        {
            places[rows.Runs[run].Type + 1]++;
        }

        for (int type = 0; type < typeCount; type++)
        {
            places[type + 1] += places[type];
        }

        for (int run = 0; run < sorted.Length; run++)
        {
            cancellation.ThrowIfCancellationRequested();
            sorted[places[rows.Runs[run].Type]++] = run;
        }

        return sorted;
    }
}
