namespace MarkovPolytope.Chains;

/// <summary>A leaky chain's totals as if they were equal within each block, and each type of a block were as likely.</summary>
internal sealed class BlockCorrection(Blocks blocks, double[] leaks)
{
    private readonly ILeakyChain<double> leaky = blocks.Equations.Leaking(blocks.Sums(leaks));
    private readonly double[] sizes = blocks.Sums([.. Enumerable.Repeat(1.0, leaks.Length)]);

    public void TotalCosts(double[] values)
    {
        double[] totals = blocks.Sums(values);
        leaky.TotalCosts(totals);
        Spread(totals, values);
    }

    /// <summary>As <see cref="KrylovSolver.Balance"/>, for an even leak: the totals' mean, times the rate, is the gain.</summary>
    public void Balance(double[] values, double rate)
    {
        double[] costs = blocks.Sums(values),
            totals = [.. costs];
        leaky.TotalCosts(totals);
        double gain = leaks[0] * Vectors.Dot(totals, sizes) / values.Length;
        Vectors.Combine(totals, costs, -gain, sizes);
        leaky.TotalCosts(totals);
        Vectors.Shift(totals, (gain / rate) - (Vectors.Dot(totals, sizes) / values.Length));
        Spread(totals, values);
    }

    private void Spread(double[] totals, double[] values)
    {
        for (int type = 0; type < values.Length; type++)
        {
            values[type] = totals[blocks.BlockOf[type]];
        }
    }
}
