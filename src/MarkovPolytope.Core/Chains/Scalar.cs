using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// Arithmetic on a T that is either <see cref="double"/> or <see cref="Fraction"/>, so that one piece of code both solves and proves.
/// The JIT compiles each kind apart and removes the tests and the boxing.
/// </summary>
internal static class Scalar
{
    extension<T>(T)
        where T : struct, IComparable<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T operator +(T a, T b) =>
            IsExact<T>()
                ? (T)(object)((Fraction)(object)a + (Fraction)(object)b)
                : (T)(object)((double)(object)a + (double)(object)b);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T operator -(T a, T b) =>
            IsExact<T>()
                ? (T)(object)((Fraction)(object)a - (Fraction)(object)b)
                : (T)(object)((double)(object)a - (double)(object)b);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T operator *(T a, T b) =>
            IsExact<T>()
                ? (T)(object)((Fraction)(object)a * (Fraction)(object)b)
                : (T)(object)((double)(object)a * (double)(object)b);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T operator /(T a, T b) =>
            IsExact<T>()
                ? (T)(object)((Fraction)(object)a / (Fraction)(object)b)
                : (T)(object)((double)(object)a / (double)(object)b);

        public static bool operator <(T a, T b) => a.CompareTo(b) < 0;

        public static bool operator >(T a, T b) => a.CompareTo(b) > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsExact<T>() => typeof(T) == typeof(Fraction);

    public static T One<T>() => IsExact<T>() ? (T)(object)Fraction.One : (T)(object)1.0;

    public static T From<T>(double value) => IsExact<T>() ? (T)(object)Fraction.FromDouble(value) : (T)(object)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ToDouble<T>(T value)
        where T : struct => IsExact<T>() ? ((Fraction)(object)value).ToDouble() : (double)(object)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsZero<T>(T value)
        where T : struct => IsExact<T>() ? ((Fraction)(object)value).Sign == 0 : (double)(object)value == 0;

    /// <summary>Equal, or as doubles within <paramref name="rounding"/> of each other.</summary>
    public static bool AreClose<T>(T a, T b, double rounding)
        where T : struct, IComparable<T> => IsExact<T>() ? a.CompareTo(b) == 0 : Math.Abs(ToDouble(a - b)) <= rounding;

    public static T Min<T>(T a, T b)
        where T : struct, IComparable<T> => b < a ? b : a;

    public static T Max<T>(T a, T b)
        where T : struct, IComparable<T> => b > a ? b : a;
}
