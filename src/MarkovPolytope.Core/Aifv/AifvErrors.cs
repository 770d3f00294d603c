namespace MarkovPolytope.Aifv;

internal static class AifvErrors
{
    public static readonly ErrorKind NoSymbols = new(nameof(NoSymbols), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind InvalidWeight = new(nameof(InvalidWeight), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind InvalidSymbol = new(nameof(InvalidSymbol), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind DuplicateSymbol = new(nameof(DuplicateSymbol), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind TooManySymbols = new(nameof(TooManySymbols), ErrorGroup.LimitsExceeded);
    public static readonly ErrorKind WeightsTooFine = new(nameof(WeightsTooFine), ErrorGroup.LimitsExceeded);
    public static readonly ErrorKind TreeCountOutOfRange = new(nameof(TreeCountOutOfRange), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind InvalidCode = new(nameof(InvalidCode), ErrorGroup.InvalidData);
}
