namespace MarkovPolytope.Parsing;

internal static class ParsingErrors
{
    public static readonly ErrorKind WordCountOutOfRange = new(nameof(WordCountOutOfRange), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind CodewordOutOfRange = new(nameof(CodewordOutOfRange), ErrorGroup.InvalidData);
}
