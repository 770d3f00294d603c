namespace MarkovPolytope.Chains;

/// <summary>An inequality Normal·(x, y) ≤ Offset that holds on the whole polytope.</summary>
public sealed class Hyperplane
{
    internal Hyperplane(double[] normal, double offset, MarkovState? state)
    {
        Normal = ResultList.Of(normal);
        Offset = offset;
        State = state;
    }

    /// <summary>The coefficients of x₁ to x_(m−1), and last that of y.</summary>
    public IReadOnlyList<double> Normal { get; }

    /// <summary>The right-hand side.</summary>
    public double Offset { get; }

    /// <summary>The state whose hyperplane this is; null for a face of the unit cube.</summary>
    public MarkovState? State { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{string.Concat(Normal.Select(TermOf)).TrimStart('+', ' ')} <= {Offset:G10}");

    /// <summary>y ≤ f(x, state), that is, y + x_k − Σ q_j·x_j ≤ ℓ.</summary>
    internal static Hyperplane Of(MarkovState state, int typeCount)
    {
        var coefficients = new double[typeCount + 1];
        for (int i = 0; i < state.Targets.Length; i++)
        {
            // x_k gets the sum of the other probabilities: 1 − q_k would lose a small one.
            if (state.Targets[i] != state.Type)
            {
                coefficients[state.Targets[i]] = -state.Probabilities[i];
                coefficients[state.Type] += state.Probabilities[i];
            }
        }

        coefficients[typeCount] = 1;
        return new Hyperplane(coefficients[1..], state.Cost, state);
    }

    private string TermOf(double coefficient, int index)
    {
        string factor = Math.Abs(coefficient) == 1 ? "" : FormattableString.Invariant($"{Math.Abs(coefficient):G6} ");
        string variable = index == Normal.Count - 1 ? "y" : FormattableString.Invariant($"x{index + 1}");
        return coefficient == 0 ? "" : $" {(coefficient < 0 ? '-' : '+')} {factor}{variable}";
    }
}
