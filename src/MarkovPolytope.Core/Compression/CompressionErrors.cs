namespace MarkovPolytope.Compression;

internal static class CompressionErrors
{
    public static readonly ErrorKind CodewordTooLong = new(nameof(CodewordTooLong), ErrorGroup.LimitsExceeded);
    public static readonly ErrorKind NotAnAifvFile = new(nameof(NotAnAifvFile), ErrorGroup.InvalidData);
    public static readonly ErrorKind NewerFormat = new(nameof(NewerFormat), ErrorGroup.InvalidData);
    public static readonly ErrorKind TruncatedFile = new(nameof(TruncatedFile), ErrorGroup.InvalidData);
    public static readonly ErrorKind CorruptFile = new(nameof(CorruptFile), ErrorGroup.InvalidData);
    public static readonly ErrorKind OutputLimitExceeded = new(nameof(OutputLimitExceeded), ErrorGroup.LimitsExceeded);

    public static MarkovPolytopeException Corrupt(string fault) =>
        CorruptFile.With($"The data is altered or damaged: {fault}.");
}
