namespace MarkovPolytope.Chains;

/// <summary>A numeric column of a listed problem, as costs.</summary>
/// <param name="Name">As the user wrote it; null if the problem gives no costs.</param>
/// <param name="Costs">One for each row. Those of a reward are negated.</param>
/// <param name="ExactCost">The same as a fraction.</param>
/// <param name="IsReward">Whether the user gave it with the other sign.</param>
internal sealed record Column(string? Name, double[] Costs, Func<int, Fraction> ExactCost, bool IsReward = false)
{
    /// <summary>The column with the sign that the user gave it.</summary>
    public Column AsGiven => Times(IsReward ? -1 : 1);

    /// <summary>The problem's own costs, and then its other columns.</summary>
    public static IEnumerable<Column> AllOf(ListedProblem problem) =>
        problem
            .Annotations.Measures.Select(column =>
                new Column(column.Name, column.Values, column.ExactOf, column.IsReward).AsGiven
            )
            .Prepend(
                new(
                    problem.Annotations.CostName,
                    problem.Rows.Costs,
                    row => problem.Rows.ExactOf(row).Cost,
                    problem.UsesRewards
                )
            );

    public static Column Constant(int value, int rowCount) =>
        new(null, [.. Enumerable.Repeat<double>(value, rowCount)], _ => value);

    public Column Times(int sign) =>
        sign > 0
            ? this
            : this with
            {
                Costs = Array.ConvertAll(Costs, cost => 0 - cost),
                ExactCost = row => -ExactCost(row),
            };
}
