namespace MarkovPolytope.Solvers;

internal static class SolverErrors
{
    public static readonly ErrorKind InvalidOption = new(nameof(InvalidOption), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind MethodNotApplicable = new(nameof(MethodNotApplicable), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind BoundRequired = new(nameof(BoundRequired), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind ProblemTooLarge = new(nameof(ProblemTooLarge), ErrorGroup.LimitsExceeded);
    public static readonly ErrorKind ExactNotSupported = new(nameof(ExactNotSupported), ErrorGroup.InvalidArgument);
}
