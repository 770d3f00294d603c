using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>A sum that in doubles keeps the error of each addition, so that a million terms lose no digits.</summary>
internal struct Total<T>
    where T : struct, IComparable<T>
{
    private T sum;
    private double error;

    public readonly T Value => Scalar.IsDouble<T>() ? sum + Scalar.From<T>(error) : sum;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T term)
    {
        error += Scalar.IsDouble<T>() ? DoubleDouble.Sum(Scalar.ToDouble(sum), Scalar.ToDouble(term)).Low : 0;
        sum += term;
    }
}
