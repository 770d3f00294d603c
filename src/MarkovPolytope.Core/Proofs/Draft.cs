using System.Numerics;
using MarkovPolytope.Checker;

namespace MarkovPolytope.Proofs;

/// <summary>A proof without its claim, and what the solver said of its answer.</summary>
/// <param name="Kind">The format's name for the kind of problem.</param>
/// <param name="Problem">The problem's JSON.</param>
/// <param name="Answer">The policy or the code.</param>
/// <param name="Certificate">What the bounds are derived from.</param>
/// <param name="Value">The answer's value, by the solver.</param>
internal sealed record Draft(string Kind, byte[] Problem, object Answer, object Certificate, double Value)
{
    public object? Question { get; init; }

    public bool Maximizes { get; init; }

    /// <summary>The value as a fraction, where the solver gives one.</summary>
    public Fraction? ExactValue { get; init; }

    public bool IsSaidOptimal { get; init; }

    /// <summary>The size of the terms that make up the value. A value far below it is only as good as their rounding.</summary>
    public double Magnitude { get; init; }

    /// <summary>Why the certificate may be weaker than the truth; null if it is as strong as any can be.</summary>
    public string? Shortfall { get; init; }

    /// <summary>Claims what the solver said, so that a wrong answer fails. Only a known shortfall weakens the claim.</summary>
    public (byte[] Json, string? Caveat) Finish(CancellationToken cancellation)
    {
        var (answer, certificate) = (ProofJson.Write(Answer), ProofJson.Write(Certificate));
        byte[] With(Claim claim) =>
            ProofJson.Join([
                ("format", ProofChecker.Format),
                ("kind", Kind),
                ("claim", claim),
                ("question", Question),
                ("problem", Problem),
                ("answer", answer),
                ("certificate", certificate),
            ]);

        if (double.IsInfinity(Value))
        {
            byte[] proof = With(new Claim(null, null, null, Infinite: true));
            return ProofChecker.Check(proof, cancellation).Fault is null
                ? (proof, null)
                : throw ProofErrors.NothingToProve.With(
                    $"The policy does not reach the goal surely, though another does, so it has no bound."
                );
        }

        Verdict derived = ProofChecker.Check(With(new Claim(null, null, null)), cancellation);
        var (lower, upper) = (ProofResult.FractionOf(derived.Lower), ProofResult.FractionOf(derived.Upper));
        Claim made = ClaimFor(lower, upper);
        string? caveat =
            lower is null && upper is null ? $"The proof does not hold. {derived.Fault}"
            : (made.Lower is not null && !(made.Lower <= lower)) || (made.Upper is not null && !(upper <= made.Upper))
                ? "The proof does not hold: its bounds do not bear out the answer."
            : made.Note is null ? null
            : $"The proof does not show that the answer is optimal. {made.Note}";
        return (With(made), caveat);
    }

    private Claim ClaimFor(Fraction? lower, Fraction? upper)
    {
        var (least, most) = Around(4e-10 * Math.Abs(Value));
        var (roughLeast, roughMost) = Around(Math.Max(4e-10 * Math.Abs(Value), 1e-12 * Magnitude));
        bool isRough = roughLeast <= lower && upper <= roughMost;
        if (isRough && lower == upper)
        {
            return new Claim(ExactValue ?? lower, ExactValue ?? upper, null);
        }

        string? excuse = isRough ? "The answer is too near 0 for its gap to be a small share of it." : Shortfall;
        bool keepsLower = least <= lower || (excuse is null && (Maximizes || IsSaidOptimal)),
            keepsUpper = upper <= most || (excuse is null && (!Maximizes || IsSaidOptimal));
        return new Claim(
            keepsLower ? least : -RoundedUp(-lower),
            keepsUpper ? most : RoundedUp(upper),
            keepsLower && keepsUpper ? null : excuse ?? "There is a better answer."
        );
    }

    private (Fraction Least, Fraction Most) Around(double radius) =>
        (
            RoundedUp(Fraction.FromDouble(Value - radius))!.Value,
            -RoundedUp(Fraction.FromDouble(-Value - radius))!.Value
        );

    /// <summary>The next number of about 13 digits.</summary>
    private static Fraction? RoundedUp(Fraction? bound)
    {
        if (bound?.ToRatio() is not { } value)
        {
            return null;
        }

        int exponent = (int)(value.Exponent() * Math.Log10(2)) - 13;
        BigInteger digits = (value / Fraction.FromDecimalDigits(1, exponent).ToRatio()).Ceiling();
        return Fraction.FromDecimalDigits(digits, exponent);
    }

    private sealed record Claim(Fraction? Lower, Fraction? Upper, string? Note, bool? Infinite = null);
}
