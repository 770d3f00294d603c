namespace MarkovPolytope.Chains;

internal static class ChainErrors
{
    public static readonly ErrorKind TypeCountOutOfRange = new(nameof(TypeCountOutOfRange), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind DuplicateName = new(nameof(DuplicateName), ErrorGroup.InvalidData);
    public static readonly ErrorKind UnknownType = new(nameof(UnknownType), ErrorGroup.InvalidData);
    public static readonly ErrorKind UnknownState = new(nameof(UnknownState), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind TypeWithoutStates = new(nameof(TypeWithoutStates), ErrorGroup.InvalidData);
    public static readonly ErrorKind InvalidCost = new(nameof(InvalidCost), ErrorGroup.InvalidData);
    public static readonly ErrorKind InvalidTransitions = new(nameof(InvalidTransitions), ErrorGroup.InvalidData);
    public static readonly ErrorKind InvalidPoint = new(nameof(InvalidPoint), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind InvalidBound = new(nameof(InvalidBound), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind InvalidDiscount = new(nameof(InvalidDiscount), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind InvalidQuestion = new(nameof(InvalidQuestion), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind UnknownGoal = new(nameof(UnknownGoal), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind UnknownColumn = new(nameof(UnknownColumn), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind Unbounded = new(nameof(Unbounded), ErrorGroup.InvalidData);
    public static readonly ErrorKind LimitsCannotBeMet = new(nameof(LimitsCannotBeMet), ErrorGroup.InvalidData);
    public static readonly ErrorKind TimeLimitExceeded = new(nameof(TimeLimitExceeded), ErrorGroup.LimitsExceeded);
    public static readonly ErrorKind CostDependsOnStart = new(nameof(CostDependsOnStart), ErrorGroup.InvalidData);
    public static readonly ErrorKind ChainOutOfRange = new(nameof(ChainOutOfRange), ErrorGroup.LimitsExceeded);
    public static readonly ErrorKind InvalidOracleState = new(nameof(InvalidOracleState), ErrorGroup.InvalidResult);
    public static readonly ErrorKind InvalidOracleBound = new(nameof(InvalidOracleBound), ErrorGroup.InvalidResult);
    public static readonly ErrorKind OracleFailed = new(nameof(OracleFailed), ErrorGroup.InvalidResult);
    public static readonly ErrorKind SearchIncomplete = new(nameof(SearchIncomplete), ErrorGroup.LimitsExceeded);
}
