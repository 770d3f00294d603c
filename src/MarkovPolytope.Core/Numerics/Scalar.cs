using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// Arithmetic on a T that is <see cref="double"/>, <see cref="Extended"/>, <see cref="WideFloat"/> or <see cref="Fraction"/>,
/// so that one piece of code both solves and proves. The JIT compiles each kind apart and removes the tests and the boxing.
/// </summary>
internal static class Scalar
{
    extension<T>(T)
        where T : struct, IComparable<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T operator +(T a, T b) =>
            typeof(T) == typeof(double) ? (T)(object)((double)(object)a + (double)(object)b)
            : typeof(T) == typeof(Extended) ? (T)(object)((Extended)(object)a + (Extended)(object)b)
            : typeof(T) == typeof(WideFloat) ? (T)(object)((WideFloat)(object)a + (WideFloat)(object)b)
            : (T)(object)((Fraction)(object)a + (Fraction)(object)b);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T operator -(T a, T b) =>
            typeof(T) == typeof(double) ? (T)(object)((double)(object)a - (double)(object)b)
            : typeof(T) == typeof(Extended) ? (T)(object)((Extended)(object)a - (Extended)(object)b)
            : typeof(T) == typeof(WideFloat) ? (T)(object)((WideFloat)(object)a - (WideFloat)(object)b)
            : (T)(object)((Fraction)(object)a - (Fraction)(object)b);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T operator *(T a, T b) =>
            typeof(T) == typeof(double) ? (T)(object)((double)(object)a * (double)(object)b)
            : typeof(T) == typeof(Extended) ? (T)(object)((Extended)(object)a * (Extended)(object)b)
            : typeof(T) == typeof(WideFloat) ? (T)(object)((WideFloat)(object)a * (WideFloat)(object)b)
            : (T)(object)((Fraction)(object)a * (Fraction)(object)b);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T operator /(T a, T b) =>
            typeof(T) == typeof(double) ? (T)(object)((double)(object)a / (double)(object)b)
            : typeof(T) == typeof(Extended) ? (T)(object)((Extended)(object)a / (Extended)(object)b)
            : typeof(T) == typeof(WideFloat) ? (T)(object)((WideFloat)(object)a / (WideFloat)(object)b)
            : (T)(object)((Fraction)(object)a / (Fraction)(object)b);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static bool operator <(T a, T b) =>
            typeof(T) == typeof(double) ? (double)(object)a < (double)(object)b : a.CompareTo(b) < 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static bool operator >(T a, T b) => b < a;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsExact<T>() => typeof(T) == typeof(Fraction);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsDouble<T>() => typeof(T) == typeof(double);

    public static T One<T>() => IsExact<T>() ? (T)(object)Fraction.One : From<T>(1.0);

    /// <summary>A bound on the relative error of one operation.</summary>
    public static T Rounding<T>() =>
        typeof(T) == typeof(WideFloat) ? (T)(object)WideFloat.Rounding
        : IsExact<T>() ? default!
        : From<T>(IsDouble<T>() ? Tolerances.Rounding : DoubleDouble.Rounding);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T From<T>(double value) =>
        typeof(T) == typeof(double) ? (T)(object)value
        : typeof(T) == typeof(Extended) ? (T)(object)new Extended(value)
        : typeof(T) == typeof(WideFloat) ? (T)(object)WideFloat.From(value)
        : (T)(object)Fraction.FromDouble(value);

    /// <summary>A fraction to all the digits that T has.</summary>
    public static T FromFraction<T>(Fraction value) =>
        typeof(T) == typeof(double) ? (T)(object)value.ToDouble()
        : typeof(T) == typeof(Extended) ? (T)(object)Extended.From(value)
        : typeof(T) == typeof(WideFloat) ? (T)(object)WideFloat.From(value)
        : (T)(object)value;

    /// <summary>The nearest double, and what that leaves of the value.</summary>
    public static DoubleDouble Split<T>(T value)
        where T : struct, IComparable<T>
    {
        double high = ToDouble(value);
        return IsDouble<T>() || !double.IsFinite(high) ? high
            : value is Fraction exact ? new DoubleDouble(high, (Extended.From(exact) - new Extended(high)).ToDouble())
            : new DoubleDouble(high, ToDouble(value - From<T>(high)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ToDouble<T>(T value)
        where T : struct =>
        typeof(T) == typeof(double) ? (double)(object)value
        : typeof(T) == typeof(Extended) ? ((Extended)(object)value).ToDouble()
        : typeof(T) == typeof(WideFloat) ? ((WideFloat)(object)value).ToDouble()
        : ((Fraction)(object)value).ToDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsZero<T>(T value)
        where T : struct =>
        typeof(T) == typeof(double) ? (double)(object)value == 0
        : typeof(T) == typeof(Extended) ? ((Extended)(object)value).IsZero
        : typeof(T) == typeof(WideFloat) ? ((WideFloat)(object)value).IsZero
        : ((Fraction)(object)value).Sign == 0;

    /// <summary>Equal, or in floating point within <paramref name="rounding"/> of each other.</summary>
    public static bool AreClose<T>(T a, T b, double rounding)
        where T : struct, IComparable<T> => IsExact<T>() ? a.CompareTo(b) == 0 : Math.Abs(ToDouble(a - b)) <= rounding;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Abs<T>(T value)
        where T : struct, IComparable<T> =>
        IsDouble<T>() ? From<T>(Math.Abs(ToDouble(value)))
        : value < default(T) ? default(T) - value
        : value;

    public static T Min<T>(T a, T b)
        where T : struct, IComparable<T> => b < a ? b : a;

    public static T Max<T>(T a, T b)
        where T : struct, IComparable<T> => b > a ? b : a;
}
