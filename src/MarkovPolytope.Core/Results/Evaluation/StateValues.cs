namespace MarkovPolytope.Chains;

/// <summary>A number for each state of a form: its total, or its bias with its gain.</summary>
/// <param name="High">The values as doubles.</param>
/// <param name="Low">What rounding took from each, if that is known.</param>
internal sealed record StateValues(double[] High, double[]? Low = null)
{
    /// <summary>In a mean, the gain of every state, or the greatest if they differ.</summary>
    public double Gain { get; init; }

    /// <summary>The gain of each state, if they differ.</summary>
    public double[]? Gains { get; init; }

    /// <summary>The size of the terms in the gain from the start.</summary>
    public double Scale { get; init; }

    /// <summary>Whether the gains differ by more than rounding, or at all if they are exact.</summary>
    public bool DependsOnStart { get; init; }

    public Extended this[int state] =>
        new(double.IsFinite(High[state]) ? DoubleDouble.Sum(High[state], Low?[state] ?? 0) : High[state]);

    public static StateValues Of<T>(T[] values)
        where T : struct, IComparable<T>
    {
        DoubleDouble[] parts = values is double[] ? [] : Array.ConvertAll(values, Scalar.Split);
        return values is double[] plain
            ? new(plain)
            : new(Array.ConvertAll(parts, part => part.High), Array.ConvertAll(parts, part => part.Low));
    }

    /// <summary>A chain's gains, with a bias that may be left empty.</summary>
    public static StateValues Of<T>(LongRun<T> longRun, T[] bias, int? start)
        where T : struct, IComparable<T>
    {
        double[] gains = longRun.IsEven
            ? [Scalar.ToDouble(longRun.Gains[0])]
            : Array.ConvertAll(longRun.Gains, Scalar.ToDouble);
        var (least, greatest) = Vectors.Range(gains);
        double scale = longRun.ScaleFrom(start ?? Array.IndexOf(gains, greatest));
        return Of(bias) with
        {
            Gain = greatest,
            Gains = longRun.IsEven ? null : gains,
            Scale = scale,
            DependsOnStart =
                !longRun.IsEven
                && (Scalar.IsExact<T>() || greatest - least > Tolerances.Optimality * Math.Max(scale, Math.Abs(least))),
        };
    }

    /// <summary>The gain from a start, or else from the worst one.</summary>
    public double GainFrom(int? start) => start is { } state && Gains is not null ? Gains[state] : Gain;
}
