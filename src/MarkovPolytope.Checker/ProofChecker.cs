using System.Text;
using System.Text.Json;

namespace MarkovPolytope.Checker;

/// <summary>What the checker found. Both the optimum and the value of the proof's answer lie between the bounds.</summary>
/// <param name="Fault">Why the proof fails; null if it holds.</param>
/// <param name="Lower">The lower bound that the checker derived; null if it derived none.</param>
/// <param name="Upper">The upper bound, likewise.</param>
public sealed record Verdict(
    string? Fault,
    (BigInteger Numerator, BigInteger Denominator)? Lower,
    (BigInteger Numerator, BigInteger Denominator)? Upper
)
{
    /// <summary>Whether the proof holds, and its bounds differ by at most 1e-9 of the one nearer to 0.</summary>
    public bool IsOptimal { get; init; }

    /// <summary>Whether the proof shows that a total is infinite, since no policy reaches the goal surely.</summary>
    public bool IsInfinite { get; init; }
}

/// <summary>Checks proofs in the format markov-proof/1, which docs/proofs.md defines.</summary>
public static class ProofChecker
{
    internal const string Format = "markov-proof/1";
    internal const int MostBytes = 1 << 29;
    private const int MostDepth = 12;

    /// <summary>Derives both bounds from a proof, and compares them with its claim.</summary>
    /// <param name="json">The proof in UTF-8.</param>
    /// <param name="cancellation">Stops the check with <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidDataException">The text is not a proof.</exception>
    /// <exception cref="ProofLimitException">The proof is too large to check.</exception>
    public static Verdict Check(ReadOnlyMemory<byte> json, CancellationToken cancellation = default) =>
        Read(json, Check, cancellation);

    internal static T Read<T>(ReadOnlyMemory<byte> json, Func<Field, T> use, CancellationToken cancellation)
    {
        if (json.Length > MostBytes)
        {
            throw new ProofLimitException($"A proof may have at most {MostBytes} bytes.");
        }

        Work.Start(cancellation);

        // The parser keeps twelve bytes for each value.
        Work.Spend(
            24L * (json.Span.Count((byte)',') + (2L * (json.Span.Count((byte)'[') + json.Span.Count((byte)'{'))))
        );
        try
        {
            using JsonDocument document = JsonDocument.Parse(
                json.Span.StartsWith(Encoding.UTF8.Preamble) ? json[Encoding.UTF8.Preamble.Length..] : json,
                new JsonDocumentOptions { MaxDepth = MostDepth }
            );
            return use(new Field(document.RootElement, "proof"));
        }
        catch (Exception error)
            when (error is JsonException
                || (
                    error is InvalidOperationException
                    && error.Source!.StartsWith("System.Text.Json", StringComparison.Ordinal)
                )
            )
        {
            throw new InvalidDataException(error.Message, error);
        }
        catch (OverflowException)
        {
            throw new ProofLimitException("A count in the proof is too large.");
        }
    }

    internal static bool AreClose(Ratio lower, Ratio upper) =>
        (upper - lower) * 1_000_000_000 <= (lower.Sign >= 0 ? lower : -upper);

    internal static Verdict Check(Field proof)
    {
        if (proof["format"].Text() != Format)
        {
            throw proof["format"].Malformed($"must be {Format}");
        }

        proof.Only("format", "kind", "claim", "question", "problem", "answer", "certificate");
        Field claim = proof["claim"].Only("lower", "upper", "infinite", "note");
        Field certificate = proof["certificate"].Only("optimum", "answer", "prices", "limits");
        (Ratio? least, Ratio? most) = (claim.Find("lower")?.Fraction(), claim.Find("upper")?.Fraction());
        claim.Find("note")?.Text();
        try
        {
            string kind = proof["kind"].Text();
            if (claim.Find("infinite")?.Flag() == true)
            {
                claim.Only("infinite", "note");
                Refutation.Unless(
                    kind == "listed" && new ListedQuestion(proof["problem"], proof["question"]).IsHopeless,
                    $"The answer is not infinite."
                );
                return new Verdict(null, null, null) { IsOptimal = true, IsInfinite = true };
            }

            if (kind != "listed")
            {
                proof.Only("format", "kind", "claim", "problem", "answer", "certificate");
                certificate.Only("optimum", "answer");
            }

            (Ratio? lower, Ratio? upper) = kind switch
            {
                "listed" => new ListedQuestion(proof["problem"], proof["question"]).Bounds(
                    proof["answer"],
                    certificate
                ),
                "aifv" or "channel" => new CodeRules(kind, proof["problem"]).Bounds(proof["answer"], certificate),
                "parsing" => new ParsingRules(proof["problem"]).Bounds(proof["answer"], certificate),
                _ => throw proof["kind"].Malformed("must be listed, aifv, channel or parsing"),
            };
            string? fault =
                least is null && most is null ? "The proof claims nothing."
                : least is not null && !(least <= lower)
                    ? "The certificate does not show the lower bound that is claimed."
                : most is not null && !(upper <= most)
                    ? "The certificate does not show the upper bound that is claimed."
                : null;
            return new Verdict(fault, Terms(lower), Terms(upper))
            {
                IsOptimal = fault is null && lower is { } low && upper is { } high && AreClose(low, high),
            };
        }
        catch (Refutation refutation)
        {
            return new Verdict(refutation.Message, null, null);
        }
    }

    private static (BigInteger, BigInteger)? Terms(Ratio? bound) =>
        bound is { } ratio ? (ratio.Numerator, ratio.Denominator) : null;
}
