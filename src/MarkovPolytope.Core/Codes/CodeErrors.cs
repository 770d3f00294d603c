namespace MarkovPolytope.Codes;

/// <summary>What can be wrong with a source, a code or a message, in any family.</summary>
internal static class CodeErrors
{
    public static readonly ErrorKind NoSymbols = new(nameof(NoSymbols), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind InvalidWeight = new(nameof(InvalidWeight), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind InvalidSymbol = new(nameof(InvalidSymbol), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind DuplicateSymbol = new(nameof(DuplicateSymbol), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind TooManySymbols = new(nameof(TooManySymbols), ErrorGroup.LimitsExceeded);
    public static readonly ErrorKind WeightsTooFine = new(nameof(WeightsTooFine), ErrorGroup.LimitsExceeded);
    public static readonly ErrorKind TreeCountOutOfRange = new(nameof(TreeCountOutOfRange), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind MaxLengthTooSmall = new(nameof(MaxLengthTooSmall), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind InvalidEscape = new(nameof(InvalidEscape), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind InvalidSample = new(nameof(InvalidSample), ErrorGroup.InvalidData);
    public static readonly ErrorKind InvalidCode = new(nameof(InvalidCode), ErrorGroup.InvalidData);
    public static readonly ErrorKind WrongFamily = new(nameof(WrongFamily), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind SymbolWithoutCodeword = new(nameof(SymbolWithoutCodeword), ErrorGroup.InvalidData);
    public static readonly ErrorKind SymbolKindMismatch = new(nameof(SymbolKindMismatch), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind MessageTooLong = new(nameof(MessageTooLong), ErrorGroup.LimitsExceeded);
    public static readonly ErrorKind InvalidBits = new(nameof(InvalidBits), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind BitsRunOut = new(nameof(BitsRunOut), ErrorGroup.InvalidData);
    public static readonly ErrorKind BitsLeftOver = new(nameof(BitsLeftOver), ErrorGroup.InvalidData);
    public static readonly ErrorKind BitsFitNoCodeword = new(nameof(BitsFitNoCodeword), ErrorGroup.InvalidData);
}
