using System.IO.Compression;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Checker;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Proofs;

/// <summary>A problem, an answer and a certificate, in the format markov-proof/1. It is checked without the solver.</summary>
public sealed class MarkovProof
{
    private readonly ReadOnlyMemory<byte> json;

    private MarkovProof(ReadOnlyMemory<byte> json) => this.json = json;

    private MarkovProof((byte[] Json, string? Caveat) made) => (json, Caveat) = made;

    /// <summary>The size of the proof in bytes.</summary>
    public long Length => json.Length;

    /// <summary>For a proof that was made here, why it does not show its answer to be optimal.</summary>
    internal string? Caveat { get; }

    /// <summary>Makes the proof of a solution, or of a measured policy.</summary>
    /// <param name="result">What a solve or a measurement returned.</param>
    /// <param name="cancellation">Stops the work with <see cref="OperationCanceledException"/>.</param>
    public static MarkovProof OfResult(MarkovChain result, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        return new(
            Guarded(() =>
                (CodeDrafts.Of(result, cancellation) ?? ListedDraft.Of(result, cancellation)).Finish(cancellation)
            )
        );
    }

    /// <summary>Makes the proof of a code of any family.</summary>
    /// <param name="code">A code that was designed or imported.</param>
    /// <param name="cancellation">Stops the work with <see cref="OperationCanceledException"/>.</param>
    public static MarkovProof OfCode(LosslessCode code, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(code);
        return new(Guarded(() => CodeDrafts.Of(code, cancellation).Finish(cancellation)));
    }

    /// <summary>Reads a proof, which may be gzipped, to the end of a stream. Nothing is known of it until it is checked.</summary>
    public static MarkovProof Read(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArraySegment<byte> bytes = ReadAll(stream);
        if (bytes is not [0x1F, 0x8B, ..])
        {
            return new(bytes);
        }

        using var unzipped = new GZipStream(new MemoryStream(bytes.Array!, 0, bytes.Count), CompressionMode.Decompress);
        return new(Guarded(() => ReadAll(unzipped)));
    }

    /// <summary>Writes the proof as JSON in UTF-8.</summary>
    public void WriteTo(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        stream.Write(json.Span);
    }

    /// <summary>Derives both bounds from the proof. A text that is no proof throws <see cref="MarkovPolytopeException"/>.</summary>
    /// <param name="cancellation">Stops the check with <see cref="OperationCanceledException"/>.</param>
    public ProofResult Check(CancellationToken cancellation = default) => Check(_ => null, cancellation);

    /// <summary>Checks the proof, and that it is about the given problem.</summary>
    /// <param name="problem">A listed problem, or the problem of a family of codes.</param>
    /// <param name="cancellation">Stops the check with <see cref="OperationCanceledException"/>.</param>
    public ProofResult CheckForProblem(MarkovProblem problem, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return Check(proof => Subject.Mismatch(proof, problem, cancellation), cancellation);
    }

    /// <summary>Checks the proof, and that it is about a code for the given source.</summary>
    /// <param name="source">The symbols and their weights.</param>
    /// <param name="cancellation">Stops the check with <see cref="OperationCanceledException"/>.</param>
    public ProofResult CheckForSource(AifvSource source, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        return Check(proof => Subject.Mismatch(proof, source, cancellation), cancellation);
    }

    /// <summary>A file of a source is read as an AIFV problem with the usual settings, so only its source counts.</summary>
    internal ProofResult CheckForFile(MarkovProblem read, CancellationToken cancellation) =>
        read is AifvProblem { MaxLength: null, Escape: null } plain
            ? CheckForSource(plain.Source, cancellation)
            : CheckForProblem(read, cancellation);

    private static ArraySegment<byte> ReadAll(Stream stream)
    {
        using var text = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int count; (count = stream.Read(buffer)) > 0; text.Write(buffer, 0, count))
        {
            if (text.Length + count > ProofChecker.MostBytes)
            {
                throw ProofErrors.ProofTooLarge.With($"A proof may have at most {ProofChecker.MostBytes >> 20} MiB.");
            }
        }

        return new(text.GetBuffer(), 0, (int)text.Length);
    }

    private static T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (ProofLimitException error)
        {
            throw ProofErrors.ProofTooLarge.With($"{error.Message}", error);
        }
        catch (InvalidDataException error)
        {
            // The parser's message may quote much of the file, and ends with the place.
            string fault =
                error.Message.Length <= 300 ? error.Message : $"{error.Message[..150]}…{error.Message[^150..]}";
            throw ProofErrors.NotAProof.With(
                $"This is not a proof in the format {ProofChecker.Format}: {VisibleText.Escape(fault)}",
                error
            );
        }
    }

    private ProofResult Check(Func<Field, string?> findMismatch, CancellationToken cancellation) =>
        Guarded(() =>
            ProofChecker.Read(
                json,
                proof =>
                {
                    Verdict verdict = ProofChecker.Check(proof);
                    return new ProofResult(
                        verdict.Fault is null ? verdict with { Fault = findMismatch(proof) } : verdict,
                        verdict.Fault is null ? Subject.QuestionOf(proof) : null,
                        proof["claim"].Find("note")?.Text(),
                        proof["kind"].Text() == "parsing" && verdict.Lower is not null
                            ? proof["problem"]["wordCount"].Index()
                            : null
                    );
                },
                cancellation
            )
        );
}
