namespace MarkovPolytope.Solvers;

/// <summary>The best mixture of some policies under limits: a small linear program, solved in fractions by the simplex method.</summary>
/// <param name="Shares">The share of each policy.</param>
/// <param name="Prices">What one more unit of each limit would save: the dual solution.</param>
/// <param name="Value">What the mixture comes to.</param>
internal sealed record Mixture(Fraction[] Shares, Fraction[] Prices, Fraction Value)
{
    /// <summary>Null if the value is unbounded. Some mixture must keep to the limits.</summary>
    /// <param name="policies">For each, its measures, and whether it is a cycle that may be added any number of times.</param>
    /// <param name="limits">The most of the first measures. The measure after those is made least.</param>
    public static Mixture? Best(
        IReadOnlyList<(Fraction[] Measures, bool IsCycle)> policies,
        ReadOnlySpan<Fraction> limits
    )
    {
        // Columns: the policies, a slack for each limit, an artificial for each row, and the right-hand side.
        int count = limits.Length,
            real = policies.Count + count,
            last = real + count + 1;
        var (tableau, basis) = (new Fraction[count + 3][], new int[count + 1]);
        for (int row = 0; row < tableau.Length; row++)
        {
            tableau[row] = new Fraction[last + 1];
        }

        Fraction[] costs = tableau[count + 1],
            infeasibility = tableau[count + 2];
        for (int row = 0; row <= count; row++)
        {
            int sign = row < count && limits[row] < 0 ? -1 : 1;
            for (int i = 0; i < policies.Count; i++)
            {
                tableau[row][i] =
                    row < count ? sign * policies[i].Measures[row]
                    : policies[i].IsCycle ? 0
                    : 1;
                costs[i] = policies[i].Measures[count];
            }

            tableau[row][policies.Count + row] = row < count ? sign : 0;
            tableau[row][last] = row < count ? sign * limits[row] : 1;
            for (int column = 0; column <= last; column++)
            {
                infeasibility[column] -= tableau[row][column];
            }

            tableau[row][basis[row] = real + row] = 1;
        }

        Minimise(tableau, basis, infeasibility, real);
        for (int row = 0; row <= count; row++)
        {
            if (basis[row] >= real && Array.FindIndex(tableau[row], 0, real, cell => cell != 0) is >= 0 and int column)
            {
                Pivot(tableau, basis, row, column);
            }
        }

        if (!Minimise(tableau, basis, costs, real))
        {
            return null;
        }

        Fraction[] shares =
        [
            .. policies.Select((_, i) => Array.IndexOf(basis, i) is >= 0 and int row ? tableau[row][last] : 0),
        ];
        return new(shares, costs[policies.Count..real], -costs[last]);
    }

    /// <summary>Bland's rule, which cannot cycle. False if the objective is unbounded.</summary>
    private static bool Minimise(Fraction[][] tableau, int[] basis, Fraction[] objective, int columns)
    {
        while (Array.FindIndex(objective, 0, columns, cost => cost < 0) is >= 0 and int entering)
        {
            int[] rows = [.. Enumerable.Range(0, basis.Length).Where(row => tableau[row][entering] > 0)];
            if (rows.Length == 0)
            {
                return false;
            }

            Pivot(tableau, basis, rows.MinBy(row => (tableau[row][^1] / tableau[row][entering], basis[row])), entering);
        }

        return true;
    }

    private static void Pivot(Fraction[][] tableau, int[] basis, int row, int column)
    {
        Fraction[] pivot = [.. tableau[row].Select(cell => cell / tableau[row][column])];
        foreach (Fraction[] other in tableau)
        {
            Fraction factor = other[column];
            for (int i = 0; i < other.Length && factor != 0; i++)
            {
                other[i] -= factor * pivot[i];
            }
        }

        (tableau[row], basis[row]) = (pivot, column);
    }
}
