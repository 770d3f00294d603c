using System.Runtime.InteropServices;

namespace MarkovPolytope.Chains;

/// <summary>Collects checked states in any order, and sorts them by type at the end.</summary>
internal sealed class StateRowsBuilder(int typeCount)
{
    private readonly List<int> types = [];
    private readonly List<double> costs = [];
    private readonly List<int> starts = [0];
    private readonly List<int> targets = [];
    private readonly List<double> probabilities = [];

    // These end at the last state that has an entry in them.
    private readonly List<string?> names = [];
    private readonly List<object?> givenNumbers = [];

    public int Count => types.Count;

    /// <summary>Adds a state whose transitions are sorted and positive, and divides them by their sum.</summary>
    public void Add<T>(int type, string? name, T cost, ReadOnlySpan<(int Target, T Probability)> row, T sum)
        where T : struct, IComparable<T>
    {
        bool isRescaled = sum.CompareTo(Scalar.One<T>()) != 0;
        T[]? kept = Scalar.IsExact<T>() || isRescaled ? new T[row.Length] : null;
        for (int i = 0; i < row.Length; i++)
        {
            T probability = isRescaled ? row[i].Probability / sum : row[i].Probability;
            targets.Add(row[i].Target);
            probabilities.Add(Scalar.ToDouble(probability));
            kept?[i] = Scalar.IsExact<T>() ? probability : row[i].Probability;
        }

        SetLast(names, name);
        SetLast(givenNumbers, kept is Fraction[] exact ? new ExactRow((Fraction)(object)cost, exact) : (object?)kept);
        types.Add(type);
        costs.Add(Scalar.ToDouble(cost));
        starts.Add(targets.Count);
    }

    public StateRows Build() => Build(out _);

    /// <param name="arrivalOf">For each row, how many states were added before it.</param>
    public StateRows Build(out int[] arrivalOf)
    {
        int[] firstRows = new int[typeCount + 1];
        foreach (int type in types)
        {
            firstRows[type + 1]++;
        }

        for (int type = 0; type < typeCount; type++)
        {
            firstRows[type + 1] += firstRows[type];
        }

        int[] nextRow = [.. firstRows];
        arrivalOf = new int[types.Count];
        for (int arrival = 0; arrival < types.Count; arrival++)
        {
            arrivalOf[nextRow[types[arrival]]++] = arrival;
        }

        var rows = new StateRows(
            firstRows,
            Sorted(costs, arrivalOf),
            new int[types.Count + 1],
            new int[targets.Count],
            new double[targets.Count]
        );
        for (int row = 0; row < rows.Count; row++)
        {
            Range entries = starts[arrivalOf[row]]..starts[arrivalOf[row] + 1];
            CollectionsMarshal.AsSpan(targets)[entries].CopyTo(rows.Targets.AsSpan(rows.Starts[row]));
            CollectionsMarshal.AsSpan(probabilities)[entries].CopyTo(rows.Probabilities.AsSpan(rows.Starts[row]));
            rows.Starts[row + 1] = rows.Starts[row] + entries.End.Value - entries.Start.Value;
        }

        return rows with
        {
            Names = names.Count == 0 ? null : Sorted(names, arrivalOf),
            GivenExactly = givenNumbers.Count == 0 ? null : ExactRows(Sorted(givenNumbers, arrivalOf), rows.Costs),
        };
    }

    /// <summary>A rescaled row keeps its doubles as they were given, so that 0.333 and 0.666 are exactly 1 to 2.</summary>
    private static Func<int, ExactRow?> ExactRows(object?[] given, double[] costs) =>
        row => given[row] is double[] unscaled ? StateRow.FromDoubles(costs[row], unscaled) : (ExactRow?)given[row];

    private static T[] Sorted<T>(List<T> column, int[] arrivalOf) =>
        Array.ConvertAll(arrivalOf, arrival => arrival < column.Count ? column[arrival] : default!);

    private void SetLast<T>(List<T?> column, T? value)
        where T : class
    {
        if (value is not null)
        {
            CollectionsMarshal.SetCount(column, types.Count + 1);
            column[^1] = value;
        }
    }
}
