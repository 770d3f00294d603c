using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Proofs;

namespace MarkovPolytope.Reference;

/// <summary>Passes an answer through the checker, and throws unless its bounds show it optimal to 1e-9.</summary>
internal static class Proved
{
    public static ProofResult Optimal(MarkovChain result) => Require(MarkovProof.OfResult(result).Check());

    public static ProofResult Optimal(LosslessCode code) => Require(MarkovProof.OfCode(code).Check());

    private static ProofResult Require(ProofResult result) =>
        result.IsOptimal
            ? result
            : throw new InvalidOperationException(
                $"Not proved, between {result.LowerBound} and {result.UpperBound}: {result.Reason}"
            );
}
