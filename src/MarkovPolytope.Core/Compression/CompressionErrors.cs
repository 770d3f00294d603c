namespace MarkovPolytope.Compression;

internal static class CompressionErrors
{
    public static readonly ErrorKind SymbolWithoutCodeword = new(nameof(SymbolWithoutCodeword), ErrorGroup.InvalidData);
    public static readonly ErrorKind SymbolKindMismatch = new(nameof(SymbolKindMismatch), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind MessageTooLong = new(nameof(MessageTooLong), ErrorGroup.LimitsExceeded);
    public static readonly ErrorKind InvalidBits = new(nameof(InvalidBits), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind BitsRunOut = new(nameof(BitsRunOut), ErrorGroup.InvalidData);
    public static readonly ErrorKind BitsLeftOver = new(nameof(BitsLeftOver), ErrorGroup.InvalidData);
    public static readonly ErrorKind BitsFitNoCodeword = new(nameof(BitsFitNoCodeword), ErrorGroup.InvalidData);
    public static readonly ErrorKind CodewordTooLong = new(nameof(CodewordTooLong), ErrorGroup.LimitsExceeded);
    public static readonly ErrorKind NotAnAifvFile = new(nameof(NotAnAifvFile), ErrorGroup.InvalidData);
    public static readonly ErrorKind NewerFormat = new(nameof(NewerFormat), ErrorGroup.InvalidData);
    public static readonly ErrorKind TruncatedFile = new(nameof(TruncatedFile), ErrorGroup.InvalidData);
    public static readonly ErrorKind CorruptFile = new(nameof(CorruptFile), ErrorGroup.InvalidData);

    public static MarkovPolytopeException Corrupt(string fault) =>
        CorruptFile.With($"The data is altered or damaged: {fault}.");
}
