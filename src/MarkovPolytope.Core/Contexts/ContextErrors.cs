namespace MarkovPolytope.Contexts;

/// <summary>What can be wrong with a source that has memory, or with a message for its code.</summary>
internal static class ContextErrors
{
    public static readonly ErrorKind InvalidContext = new(nameof(InvalidContext), ErrorGroup.InvalidData);
    public static readonly ErrorKind ChainHasChoices = new(nameof(ChainHasChoices), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind SourceSplits = new(nameof(SourceSplits), ErrorGroup.InvalidData);
    public static readonly ErrorKind InvalidContextOption = new(
        nameof(InvalidContextOption),
        ErrorGroup.InvalidArgument
    );
    public static readonly ErrorKind ContextSourceTooLarge = new(
        nameof(ContextSourceTooLarge),
        ErrorGroup.LimitsExceeded
    );
    public static readonly ErrorKind PairWithoutCodeword = new(nameof(PairWithoutCodeword), ErrorGroup.InvalidData);
}
