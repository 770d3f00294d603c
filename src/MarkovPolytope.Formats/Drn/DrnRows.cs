using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Transitions;

namespace MarkovPolytope.Formats.Drn;

/// <summary>
/// The actions of a DRN file as rows. They hold indices of the numbers as they were written, from which the problem
/// gets its doubles at once, and its fractions when it asks. Errors do not name the place.
/// </summary>
/// <param name="numbers">The numbers that the indices refer to.</param>
/// <param name="areRates">Whether the transitions have rates, and not probabilities.</param>
internal sealed class DrnRows(NumberColumn numbers, bool areRates)
{
    private static readonly IReadOnlyList<string> StateNames = LazyList<string>.Of(MarkovProblem.MaxTypeCount, state =>
        FormattableString.Invariant($"{state}")
    );

    private readonly BlockList<(int Target, int Number)> entries = new();

    // A row's numbers are divided by its sum.
    private readonly BlockList<(int End, double Sum)> rows = new();
    private readonly List<(int Target, int Number)> open = [];
    private (int Target, double Probability)[] scratch = [];
    private RewardModel[] rewards = [];
    private bool isAscending = true;
    private bool hasComputed;

    public int Count => rows.Count;

    public bool HasNoTransition => open.Count == 0;

    public void DeclareRewards(string[] names) =>
        rewards = Array.ConvertAll(names, name => new RewardModel(name, Count));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTransition(int target, int number)
    {
        if (numbers[number] > 0)
        {
            isAscending &= open.Count == 0 || open[^1].Target < target;
            open.Add(entries.Count + open.Count < Limits.Transitions ? (target, number) : throw TooMany());
        }
        else if (numbers[number] < (areRates ? 0 : -Tolerances.Dust))
        {
            throw ChainErrors.InvalidTransitions.With(
                $"The {(areRates ? "rate" : "probability")} {numbers[number]} is negative."
            );
        }
    }

    /// <summary>The exit rate says nothing new, but it shows a row that has lost a line.</summary>
    public void RequireSum(double exitRate)
    {
        if (OpenSum() is var sum && !(Math.Abs(sum - exitRate) <= Tolerances.RowSum * exitRate))
        {
            throw ChainErrors.InvalidTransitions.With(
                $"The rates sum to {sum:G12}, but the exit rate is {exitRate:G12}."
            );
        }
    }

    /// <summary>Checks the transitions since the last row, and returns a warning if they had to be rescaled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public string? EndRow(int[] stateRewards, int[] actionRewards)
    {
        if (!isAscending)
        {
            MergeTargets();
        }

        double rate = areRates ? OpenSum() : 1,
            largestReward = 0;
        for (int model = 0; model < rewards.Length; model++)
        {
            var (ofState, ofAction) = (stateRewards[model], actionRewards[model]);
            rewards[model].Terms.Add((ofState, ofAction));
            hasComputed |= ofState != DrnModel.Zero && ofAction != DrnModel.Zero;
            largestReward = Math.MaxMagnitude(largestReward, numbers[ofState] + (rate * numbers[ofAction]));
        }

        Span<(int Target, double Probability)> row = Buffers.Reserve(ref scratch, open.Count).AsSpan(0, open.Count);
        for (int i = 0; i < row.Length; i++)
        {
            // A chance that is too small for a double must not pass for 0.
            row[i] = (open[i].Target, Math.Max(numbers[open[i].Number] / rate, double.Epsilon));
            entries.Add(open[i]);
        }

        double sum = StateRow.Tidy(StateNames, largestReward, ref row, out string? warning);
        hasComputed |= sum != 1;
        rows.Add((entries.Count, areRates ? rate : sum));
        open.Clear();
        return warning;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (StateRows Rows, Annotations Annotations) Build(int[] firstRows)
    {
        var (starts, sums) = (new int[Count + 1], new double[areRates ? Count : 0]);
        var (targets, probabilities) = (new int[entries.Count], new double[entries.Count]);
        for (int row = 0, at = 0; row < Count; row++)
        {
            (starts[row + 1], double sum) = rows[row];
            for (; at < starts[row + 1]; at++)
            {
                (targets[at], probabilities[at]) = (entries[at].Target, numbers[entries[at].Number] / sum);
            }

            if (areRates)
            {
                sums[row] = sum;
            }
        }

        // Where the doubles tell every number, the problem need not keep these rows alive.
        bool isPlain = !areRates && !hasComputed && numbers.IsSurelyPlain;
        MeasureColumn[] columns = Array.ConvertAll(rewards, model => ColumnOf(model, isPlain));
        MeasureColumn? only = columns is [var single] ? single : null;
        double[] costs =
            only is null ? new double[Count]
            : only.IsReward ? Array.ConvertAll(only.Values, reward => 0 - reward)
            : only.Values;
        var stateRows = new StateRows(firstRows, costs, starts, targets, probabilities)
        {
            UsesRewards = only is { IsReward: true },
            GivenExactly = isPlain ? null : row => ExactRowOf(row, only),
        };
        var annotations = new Annotations
        {
            CostName = only?.Name,
            Measures = only is null ? columns : [],
            ExitRates = areRates ? new MeasureColumn("rate", sums) { GivenExactly = row => ExactSumOf(row) } : null,
        };
        return (stateRows, annotations);
    }

    private static MarkovPolytopeException TooMany() =>
        FormatErrors.InputTooLarge.With($"The model has more than {Limits.Transitions:N0} transitions.");

    private double OpenSum()
    {
        double sum = 0;
        foreach (var (_, number) in CollectionsMarshal.AsSpan(open))
        {
            sum += numbers[number];
        }

        return sum;
    }

    /// <summary>Sorts the open row, and adds up the numbers of a target that is listed twice, as Storm does.</summary>
    private void MergeTargets()
    {
        open.Sort();
        int last = 0;
        for (int i = 1; i < open.Count; i++)
        {
            if (open[i].Target == open[last].Target)
            {
                Fraction sum = numbers.ExactOf(open[last].Number) + numbers.ExactOf(open[i].Number);
                open[last] = (open[i].Target, numbers.Add(sum.ToString(), 0, isInvariant: true));
            }
            else
            {
                open[++last] = open[i];
            }
        }

        CollectionsMarshal.SetCount(open, last + 1);
        isAscending = true;
    }

    /// <summary>In continuous time a column is paid for each unit of time, and an action's reward at each jump.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MeasureColumn ColumnOf(RewardModel model, bool isPlain)
    {
        double[] values = new double[Count];
        for (int row = model.FirstRow; row < values.Length; row++)
        {
            var (ofState, ofAction) = model.TermsOf(row);
            values[row] = numbers[ofState] + ((areRates ? rows[row].Sum : 1) * numbers[ofAction]);
        }

        return new MeasureColumn(model.Name, values)
        {
            IsReward = MeasureColumn.IsRewardName(model.Name),
            GivenExactly = isPlain ? null : row => ExactRewardOf(model, row),
        };
    }

    private Fraction? ExactRewardOf(RewardModel model, int row) =>
        model.TermsOf(row) switch
        {
            (int ofState, DrnModel.Zero) => numbers.IsPlain(ofState) ? null : numbers.ExactOf(ofState),
            (DrnModel.Zero, int ofAction) when !areRates && numbers.IsPlain(ofAction) => null,
            var (ofState, ofAction) => numbers.ExactOf(ofState)
                + ((areRates ? ExactSumOf(row) : 1) * numbers.ExactOf(ofAction)),
        };

    private ExactRow? ExactRowOf(int row, MeasureColumn? cost)
    {
        if (!areRates && rows[row].Sum == 1 && cost?.GivenExactly!(row) is null && NumbersOf(row).All(numbers.IsPlain))
        {
            return null;
        }

        Fraction sum = ExactSumOf(row),
            value = cost?.ExactOf(row) ?? Fraction.Zero;
        return new ExactRow(
            cost is { IsReward: true } ? -value : value,
            [.. NumbersOf(row).Select(number => numbers.ExactOf(number) / sum)]
        );
    }

    private Fraction ExactSumOf(int row) => NumbersOf(row).Select(numbers.ExactOf).Aggregate((a, b) => a + b);

    private IEnumerable<int> NumbersOf(int row)
    {
        int start = row == 0 ? 0 : rows[row - 1].End;
        return Enumerable.Range(start, rows[row].End - start).Select(entry => entries[entry].Number);
    }

    /// <param name="Name">Its name.</param>
    /// <param name="FirstRow">The rows before this one gave no rewards.</param>
    private sealed record RewardModel(string Name, int FirstRow)
    {
        public BlockList<(int OfState, int OfAction)> Terms { get; } = new();

        public (int OfState, int OfAction) TermsOf(int row) => row < FirstRow ? default : Terms[row - FirstRow];
    }
}
