namespace MarkovPolytope.Codes.Frames;

/// <summary>What can be wrong with frames, or with their file.</summary>
internal static class FrameErrors
{
    public static readonly ErrorKind FrameLengthOutOfRange = new(
        nameof(FrameLengthOutOfRange),
        ErrorGroup.InvalidArgument
    );
    public static readonly ErrorKind MissingFrame = new(nameof(MissingFrame), ErrorGroup.InvalidData);
    public static readonly ErrorKind DamagedFrame = new(nameof(DamagedFrame), ErrorGroup.InvalidData);
    public static readonly ErrorKind FramesDisagree = new(nameof(FramesDisagree), ErrorGroup.InvalidData);
    public static readonly ErrorKind InvalidFasta = new(nameof(InvalidFasta), ErrorGroup.InvalidData);
}
