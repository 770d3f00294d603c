using System.Numerics;
using MarkovPolytope.Checker;

namespace MarkovPolytope.Proofs;

/// <summary>What the checker derived from a proof. The optimum, and the value of the proof's answer, lie between the bounds.</summary>
public sealed class ProofResult
{
    /// <param name="verdict">The checker's finding.</param>
    /// <param name="question">What the proof is the answer to.</param>
    /// <param name="note">What the proof says of its own gap.</param>
    /// <param name="wordCount">For a parsing code, the number of its codewords.</param>
    internal ProofResult(Verdict verdict, string? question, string? note, int? wordCount)
    {
        Question = question;
        (IsValid, IsOptimal) = (verdict.Fault is null, verdict.Fault is null && verdict.IsOptimal);
        (ExactLowerBound, ExactUpperBound) = (FractionOf(verdict.Lower), FractionOf(verdict.Upper));
        (LowerBound, UpperBound) = (
            ExactLowerBound?.ToDouble() ?? double.NegativeInfinity,
            ExactUpperBound?.ToDouble() ?? double.PositiveInfinity
        );
        Gap = (ExactUpperBound - ExactLowerBound)?.ToDouble() ?? double.PositiveInfinity;
        (LowerBound, Gap) = verdict.IsInfinite ? (UpperBound, 0) : (LowerBound, Gap);
        if (wordCount is { } count)
        {
            double bits = Math.Log2(count),
                shortest = Math.Max(0, LowerBound),
                longest = UpperBound;
            (LowerBound, UpperBound) = (bits / longest, bits / shortest);
            Gap = double.IsFinite(Gap) ? bits * Gap / shortest / longest : UpperBound;
        }

        Reason = verdict.Fault
            ?? (
                verdict.IsInfinite ? "No policy reaches the goal surely, so the total is infinite."
                : IsOptimal
                    ? (
                        ExactLowerBound == ExactUpperBound
                            ? "The answer is optimal."
                            : "The answer is optimal to within 1e-9 of its value."
                    )
                : (
                    double.IsFinite(Gap)
                        ? FormattableString.Invariant($"The answer is shown only to be within {Gap:G3} of the optimum.")
                        : "The answer is bounded on one side only, and is not shown to be optimal."
                ) + (note is null ? "" : $" The proof says: {VisibleText.Escape(note[..Math.Min(note.Length, 300)])}")
            );
    }

    /// <summary>Whether the bounds are as close as the proof claims.</summary>
    public bool IsValid { get; private set; }

    /// <summary>Whether the proof is valid, and its bounds differ by at most 1e-9 of the answer.</summary>
    public bool IsOptimal { get; }

    /// <summary>The lower bound, rounded, in the unit of the answer: a cost, a reward or a chance. It may be infinite.</summary>
    public double LowerBound { get; }

    /// <summary>The upper bound, likewise.</summary>
    public double UpperBound { get; }

    /// <summary>The upper bound less the lower, found before either was rounded.</summary>
    public double Gap { get; }

    /// <summary>The lower bound as the checker derived it. For a parsing code it bounds the mean parse, and not the cost.</summary>
    public Fraction? ExactLowerBound { get; }

    /// <summary>The upper bound, likewise.</summary>
    public Fraction? ExactUpperBound { get; }

    /// <summary>What the proof is the answer to, in short; null if it is not valid.</summary>
    public string? Question { get; }

    /// <summary>What was shown, or why the proof fails.</summary>
    public string Reason { get; }

    /// <inheritdoc/>
    public override string ToString() => Reason;

    /// <summary>The result of claiming that the answer is optimal, whatever the proof claims.</summary>
    internal ProofResult RequiringOptimality()
    {
        var strict = (ProofResult)MemberwiseClone();
        strict.IsValid = IsOptimal;
        return strict;
    }

    internal static Fraction? FractionOf((BigInteger Numerator, BigInteger Denominator)? bound) =>
        bound is var (numerator, denominator) ? new Fraction(numerator, denominator) : (Fraction?)null;
}
