namespace MarkovPolytope.Proofs;

internal static class ProofErrors
{
    public static readonly ErrorKind NotAProof = new(nameof(NotAProof), ErrorGroup.InvalidData);
    public static readonly ErrorKind ProofTooLarge = new(nameof(ProofTooLarge), ErrorGroup.LimitsExceeded);
    public static readonly ErrorKind NothingToProve = new(nameof(NothingToProve), ErrorGroup.InvalidArgument);
}
