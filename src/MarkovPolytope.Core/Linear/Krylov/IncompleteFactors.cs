namespace MarkovPolytope.Chains;

/// <summary>
/// Preconditions by factors that have no more entries than the chain. A chain that hardly leaks is nearly singular in one
/// direction, that of a common level. So a share of x's mean is taken for the level, which moves that eigenvalue away from 0.
/// </summary>
internal sealed class IncompleteFactors : IPreconditioner
{
    private readonly SplitMatrix matrix = new();
    private double[] rest = [];
    private double[] leaks = [];
    private double perSum;

    public (double Setup, double PerDigit) Hopes => (5, 8);

    public double Passes => 1.5;

    public void Prepare(LeakyChain chain, bool isTransposed)
    {
        matrix.Fill(chain, isTransposed, isFactored: true);
        (rest, leaks) = rest.Length == chain.Count ? (rest, leaks) : (new double[chain.Count], new double[chain.Count]);
        matrix.SweepForward(chain.Leaks, leaks);
        perSum = isTransposed ? 0 : 0.5 / Vectors.Mean(leaks);
    }

    public void Transform(double[] b) => matrix.SweepForward(b, b);

    public double Apply(double[] from, double[] x, double[] image)
    {
        matrix.ApplyBetweenFactors(from, x, rest, image);
        double level = perSum * Vectors.Mean(from);
        Vectors.Combine(image, image, level, leaks);
        return level;
    }
}
