using System.Text;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Proofs;

namespace MarkovPolytope.Fuzzing.Targets;

/// <summary>Proofs. A byte 0xFF, which UTF-8 never has, ends the text, and what follows are edits to it.</summary>
internal sealed class ProofTarget() : FuzzTarget("proofs")
{
    // The checker's own limit on work is far above the fuzzer's on time.
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(300);

    private static ListedProblem Listed
    {
        get
        {
            var builder = new ListedProblemBuilder(1);
            builder.AddState(0, 1.0, [1.0], null);
            builder.AddState(0, 2.0, [1.0], null);
            return builder.Build();
        }
    }

    public override IEnumerable<byte[]> Seeds() =>
        from sample in Samples.With(".proof", ".json")
        where sample.Bytes.AsSpan().IndexOf("markov-proof/1"u8) >= 0
        select (byte[])[.. sample.Bytes, 0xFF];

    public override void Prepare() => Run(Seeds().First());

    public override bool Run(byte[] input)
    {
        if (Array.LastIndexOf(input, (byte)0xFF) is >= 0 and int end && end + 1 < input.Length)
        {
            input = Encoding.UTF8.GetBytes(TextEdits.Apply(Encoding.UTF8.GetString(input[..end]), input[(end + 1)..]));
        }

        using var clock = new CancellationTokenSource(Patience);
        try
        {
            using var file = new MemoryStream(input is [.. var text, 0xFF] ? text : input);
            ProofResult? result = UnlessRefused(() =>
            {
                var proof = MarkovProof.Read(file);
                proof.CheckForSource(AifvSource.FromText("aab"), clock.Token);
                proof.CheckForProblem(Listed, clock.Token);
                return proof.Check(clock.Token);
            });

            // Both bounds are derived even when the claim fails, and a sound checker can never make them cross.
            Assert.False(result?.ExactLowerBound > result?.ExactUpperBound, "The bounds cross.");
            return result is not null;
        }
        catch (OperationCanceledException)
        {
            return true;
        }
    }
}
