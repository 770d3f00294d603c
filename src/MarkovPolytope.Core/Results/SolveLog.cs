using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>The record of one solve. Solvers report in the sign of their form, and this keeps the user's.</summary>
/// <param name="sign">1 if the cost is minimised, and −1 if it is maximised.</param>
/// <param name="progress">Told of each step.</param>
internal sealed class SolveLog(int sign, IProgress<SolverStep>? progress)
{
    /// <summary>A step keeps its x and its chain only up to this size, so that a long record stays small.</summary>
    public const int MostTypesToKeep = 4_096;

    private double lower = double.NegativeInfinity;
    private double upper = double.PositiveInfinity;

    public List<SolverStep> Steps { get; } = [];

    public List<Note> Notes { get; } = [];

    /// <summary>The best lower bound of any step.</summary>
    public double Lower => lower;

    public int OracleCalls { get; private set; }

    public void CountOracleCalls(int count) => OracleCalls = (int)Math.Min(int.MaxValue, (long)OracleCalls + count);

    /// <summary>Each stage of a solve starts with bounds of its own, and the record keeps the best of all.</summary>
    /// <param name="x">Where the step looked.</param>
    /// <param name="lowerBound">No policy does better.</param>
    /// <param name="upperBound">Some policy does as well.</param>
    /// <param name="detail">Gives the rest of a step that is small enough to keep.</param>
    public void RecordStep<T>(T[] x, double lowerBound, double upperBound, Func<StepDetail>? detail = null)
        where T : struct, IComparable<T>
    {
        (lower, upper) = (lowerBound > lower ? lowerBound : lower, upperBound < upper ? upperBound : upper);
        bool isKept = x.Length is > 0 and <= MostTypesToKeep;
        double[] kept = isKept ? Array.ConvertAll(x, value => Scalar.ToDouble(value - x[0])) : [0];
        var (least, most) = sign > 0 ? (Math.Min(lower, upper), upper) : (0 - upper, 0 - Math.Min(lower, upper));
        Steps.Add(new SolverStep(Steps.Count + 1, kept, least, most, isKept ? detail?.Invoke() : null));
        progress?.Report(Steps[^1]);
    }
}
