using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>Sixty-four bits by which an iteration knows a chain or a point again, without keeping it.</summary>
internal static class Fingerprint
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ulong Of<T>(ReadOnlySpan<T> values)
        where T : struct
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        ulong print = 0;
        foreach (T value in values)
        {
            ulong bits =
                typeof(T) == typeof(int) ? (uint)(int)(object)value
                : typeof(T) == typeof(ulong) ? (ulong)(object)value
                : Scalar.IsDouble<T>() ? BitConverter.DoubleToUInt64Bits(Scalar.ToDouble(value) + 0.0)
                : (uint)value.GetHashCode();
            print = BitOperations.RotateLeft((print ^ bits) * Golden, 29) * Golden + 1;
        }

        return print;
    }
}
