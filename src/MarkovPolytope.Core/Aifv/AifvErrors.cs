using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv;

internal static class AifvErrors
{
    public static readonly ErrorKind NoSymbols = CodeErrors.NoSymbols;
    public static readonly ErrorKind InvalidWeight = CodeErrors.InvalidWeight;
    public static readonly ErrorKind InvalidSymbol = CodeErrors.InvalidSymbol;
    public static readonly ErrorKind DuplicateSymbol = CodeErrors.DuplicateSymbol;
    public static readonly ErrorKind TooManySymbols = CodeErrors.TooManySymbols;
    public static readonly ErrorKind WeightsTooFine = CodeErrors.WeightsTooFine;
    public static readonly ErrorKind TreeCountOutOfRange = CodeErrors.TreeCountOutOfRange;
    public static readonly ErrorKind InvalidCode = CodeErrors.InvalidCode;
}
