using System.Numerics;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Proofs;

/// <summary>How close to the truth a certificate's bound must be.</summary>
/// <param name="Bits">The error may be 2 to the minus this.</param>
/// <param name="IsExact">Whether to work in fractions, for no error at all.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record Precision(int Bits, bool IsExact, CancellationToken Cancellation)
{
    /// <summary>When fractions are only worth a try, what ends it. The rounded values then stand.</summary>
    public SearchLimits? Trial { get; init; }

    /// <summary>About 1e-13 of a number, which leaves room for the sum of a few such errors.</summary>
    public static Precision For(double size, bool isExact, CancellationToken cancellation) =>
        new(43 - (size == 0 ? 0 : Math.ILogB(size)), isExact, cancellation);
}

/// <summary>A number for each state, in units of 1 / scale, and whether they are as precise as was asked.</summary>
internal sealed record ScaledVector(BigInteger[] Values, BigInteger Scale, bool IsTight)
{
    public BigInteger[] At(BigInteger scale)
    {
        BigInteger factor = scale / Scale;
        return factor.IsOne ? Values : Array.ConvertAll(Values, value => value * factor);
    }
}

/// <summary>A certificate in the shape of the format, and whether it is as precise as was asked.</summary>
internal sealed record Certified(object Json, bool IsTight);
