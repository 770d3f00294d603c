namespace MarkovPolytope.Cmdlets;

internal static class CmdletErrors
{
    public static readonly ErrorKind PathNotFound = new(nameof(PathNotFound), ErrorGroup.ObjectNotFound);
    public static readonly ErrorKind NotAFile = new(nameof(NotAFile), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind AccessDenied = new(nameof(AccessDenied), ErrorGroup.PermissionDenied);
    public static readonly ErrorKind ReadFailed = new(nameof(ReadFailed), ErrorGroup.ReadError);
    public static readonly ErrorKind WriteFailed = new(nameof(WriteFailed), ErrorGroup.WriteError);
    public static readonly ErrorKind DestinationExists = new(nameof(DestinationExists), ErrorGroup.ResourceExists);
    public static readonly ErrorKind DestinationIsSource = new(nameof(DestinationIsSource), ErrorGroup.InvalidArgument);
    public static readonly ErrorKind UnsuitableInput = new(nameof(UnsuitableInput), ErrorGroup.InvalidArgument);
}
