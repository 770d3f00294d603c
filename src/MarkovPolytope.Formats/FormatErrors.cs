namespace MarkovPolytope.Formats;

internal static class FormatErrors
{
    public static readonly ErrorKind UnreadableText = new(nameof(UnreadableText), ErrorGroup.InvalidData);
    public static readonly ErrorKind InvalidSyntax = new(nameof(InvalidSyntax), ErrorGroup.InvalidData);
    public static readonly ErrorKind InvalidNumber = new(nameof(InvalidNumber), ErrorGroup.InvalidData);
    public static readonly ErrorKind AmbiguousNumber = new(nameof(AmbiguousNumber), ErrorGroup.InvalidData);
    public static readonly ErrorKind InvalidValue = new(nameof(InvalidValue), ErrorGroup.InvalidData);
    public static readonly ErrorKind InvalidTable = new(nameof(InvalidTable), ErrorGroup.InvalidData);
    public static readonly ErrorKind DuplicateKey = new(nameof(DuplicateKey), ErrorGroup.InvalidData);
    public static readonly ErrorKind UnknownKey = new(nameof(UnknownKey), ErrorGroup.InvalidData);
    public static readonly ErrorKind MissingKey = new(nameof(MissingKey), ErrorGroup.InvalidData);
    public static readonly ErrorKind WrongKindOfFile = new(nameof(WrongKindOfFile), ErrorGroup.InvalidData);
    public static readonly ErrorKind InputTooLarge = new(nameof(InputTooLarge), ErrorGroup.LimitsExceeded);
    public static readonly ErrorKind NotExportable = new(nameof(NotExportable), ErrorGroup.InvalidOperation);
    public static readonly ErrorKind NotDrawable = new(nameof(NotDrawable), ErrorGroup.InvalidOperation);
}
