namespace MarkovPolytope.Chains;

internal static class DynamicsErrors
{
    public static readonly ErrorKind PolicyNeeded = new(nameof(PolicyNeeded), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind InvalidMoment = new(nameof(InvalidMoment), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind InvalidStartWeights = new(nameof(InvalidStartWeights), ErrorGroup.InvalidArgument);
}
