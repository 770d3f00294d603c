using System.Runtime.InteropServices;

namespace MarkovPolytope.Chains;

/// <summary>Collects the columns and labels of states that arrive in any order. A state is known by its place in that order.</summary>
internal sealed class AnnotationsBuilder
{
    private readonly Dictionary<string, Column> measures = [];
    private readonly Dictionary<string, Members> labels = [];

    public Column ExitRates { get; } = new();

    public Column Counts { get; } = new();

    public Column Measure(string name) => CollectionsMarshal.GetValueRefOrAddDefault(measures, name, out _) ??= new();

    public Members Label(string name) =>
        CollectionsMarshal.GetValueRefOrAddDefault(labels, name, out _) ??= new([], []);

    public Annotations Build(Annotations known, StateRows rows, int[] arrivalOf)
    {
        if (known.CostName is { } name && measures.ContainsKey(name))
        {
            throw ChainErrors.DuplicateName.With($"A measure has the name of the costs, {VisibleText.Quote(name)}.");
        }

        int[] rowOf = new int[labels.Count > 0 ? arrivalOf.Length : 0];
        for (int row = 0; row < rowOf.Length; row++)
        {
            rowOf[arrivalOf[row]] = row;
        }

        return known with
        {
            Measures = [.. measures.Select(measure => measure.Value.Build(measure.Key, arrivalOf))],
            ExitRates = ExitRates.IsEmpty ? null : ExitRates.Build("rate", arrivalOf),
            Counts = Counts.IsEmpty ? null : Counts.Build("count", arrivalOf),
            Labels =
            [
                .. labels.Select(label => new Label(
                    label.Key,
                    [.. label.Value.Types.Distinct().Order()],
                    [.. label.Value.Transitions.Select(EntryOf).Where(entry => entry >= 0).Distinct().Order()]
                )),
            ],
        };

        // A transition of chance 0 has no entry.
        int EntryOf((int Arrival, int Target) transition) =>
            rows.TargetsOf(rowOf[transition.Arrival]).BinarySearch(transition.Target) is >= 0 and int at
                ? rows.Starts[rowOf[transition.Arrival]] + at
                : -1;
    }

    internal sealed record Members(List<int> Types, List<(int Arrival, int Target)> Transitions);

    internal sealed class Column
    {
        // What was given is a fraction, the doubles that were added up, or null if the value tells it.
        private readonly List<(double Value, object? Given)> cells = [];

        public bool IsEmpty => cells.Count == 0;

        /// <summary>No later state may have a value yet.</summary>
        public void Set(int arrival, double value, object? given)
        {
            CollectionsMarshal.SetCount(cells, arrival + 1);
            cells[arrival] = (value, given);
        }

        public void SetSum<T>(int arrival, T sum, ReadOnlySpan<(int Target, T Term)> terms)
            where T : struct =>
            Set(
                arrival,
                Scalar.ToDouble(sum),
                Scalar.IsExact<T>() ? sum : Array.ConvertAll(terms.ToArray(), entry => Scalar.ToDouble(entry.Term))
            );

        public MeasureColumn Build(string name, int[] arrivalOf)
        {
            CollectionsMarshal.SetCount(cells, arrivalOf.Length);
            object?[] given = Array.ConvertAll(arrivalOf, arrival => cells[arrival].Given);
            return new(name, Array.ConvertAll(arrivalOf, arrival => cells[arrival].Value))
            {
                IsReward = MeasureColumn.IsRewardName(name),
                GivenExactly = Array.TrueForAll(given, item => item is null) ? null : ExactOf(given),
            };
        }

        private static Func<int, Fraction?> ExactOf(object?[] given) =>
            row =>
                given[row] is double[] terms
                    ? terms.Aggregate(Fraction.Zero, (sum, term) => sum + Fraction.FromDouble(term))
                    : (Fraction?)given[row];
    }
}
