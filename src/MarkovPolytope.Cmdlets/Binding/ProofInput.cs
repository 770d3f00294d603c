using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Proofs;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>What the two proof cmdlets take from the pipeline.</summary>
internal static class ProofInput
{
    /// <summary>Refuses an unsuitable input at once, and leaves the work for later.</summary>
    public static Func<MarkovProof> Prover(object? input, CancellationToken cancellation) =>
        ScriptValues.Unwrap(Portable.Revive(input)) switch
        {
            MarkovProof proof => () => proof,
            LosslessCode code => () => MarkovProof.OfCode(code, cancellation),
            MarkovChain result => () => MarkovProof.OfResult(result, cancellation),
            _ => throw ProofErrors.NothingToProve.With(
                $"A proof is made of a code, or of a result of Find-MinCostChain or Measure-MarkovChain. A result from another session has lost its problem, so export the proof there."
            ),
        };
}
