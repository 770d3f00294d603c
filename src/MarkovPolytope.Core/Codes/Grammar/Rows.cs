using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovPolytope.Codes.Grammar;

/// <summary>Arithmetic on whole rows of numbers, several at a time. The other rows may be longer than the target.</summary>
internal static class Rows
{
    /// <summary>target += factor · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddMultiple(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        Debug.Assert(source.Length >= target.Length);
        Span<Vector<double>> targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        ReadOnlySpan<Vector<double>> sources = MemoryMarshal.Cast<double, Vector<double>>(source)[..targets.Length];
        for (int i = 0; i < targets.Length; i++)
        {
            targets[i] += factor * sources[i];
        }

        for (int i = targets.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }
}
