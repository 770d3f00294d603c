namespace MarkovPolytope.Channels;

/// <summary>What can be wrong with a channel, with the settings of its code, or with its letters.</summary>
internal static class ChannelErrors
{
    public static readonly ErrorKind InvalidChannel = new(nameof(InvalidChannel), ErrorGroup.InvalidData);
    public static readonly ErrorKind InvalidLetter = new(nameof(InvalidLetter), ErrorGroup.InvalidData);
    public static readonly ErrorKind InvalidLetterCost = new(nameof(InvalidLetterCost), ErrorGroup.InvalidData);
    public static readonly ErrorKind DuplicateLetter = new(nameof(DuplicateLetter), ErrorGroup.InvalidData);
    public static readonly ErrorKind UnknownNextState = new(nameof(UnknownNextState), ErrorGroup.InvalidData);
    public static readonly ErrorKind InvalidRule = new(nameof(InvalidRule), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind DeadEnd = new(nameof(DeadEnd), ErrorGroup.InvalidData);
    public static readonly ErrorKind NoCapacity = new(nameof(NoCapacity), ErrorGroup.InvalidData);
    public static readonly ErrorKind ChannelTooLarge = new(nameof(ChannelTooLarge), ErrorGroup.LimitsExceeded);
    public static readonly ErrorKind DelayOutOfRange = new(nameof(DelayOutOfRange), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind TooManyModes = new(nameof(TooManyModes), ErrorGroup.LimitsExceeded);
    public static readonly ErrorKind ChannelNotBinary = new(nameof(ChannelNotBinary), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind CodeTooLarge = new(nameof(CodeTooLarge), ErrorGroup.LimitsExceeded);
    public static readonly ErrorKind LettersLeaveChannel = new(nameof(LettersLeaveChannel), ErrorGroup.InvalidData);
    public static readonly ErrorKind LettersFitNoCodeword = new(nameof(LettersFitNoCodeword), ErrorGroup.InvalidData);
    public static readonly ErrorKind LettersRunOut = new(nameof(LettersRunOut), ErrorGroup.InvalidData);
    public static readonly ErrorKind LettersLeftOver = new(nameof(LettersLeftOver), ErrorGroup.InvalidData);
}
