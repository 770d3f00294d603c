namespace MarkovPolytope;

/// <summary>A cause of failure. Each is a static field of an "Errors" class, where the surface snapshot finds it.</summary>
internal sealed record ErrorKind(string Id, ErrorGroup Group)
{
    public MarkovPolytopeException With(FormattableString message, Exception? inner = null) =>
        new(this, FormattableString.Invariant(message), inner);
}

/// <summary>Each member has the name of the PowerShell error category that it becomes.</summary>
internal enum ErrorGroup
{
    InvalidArgument,
    InvalidData,
    InvalidOperation,
    InvalidResult,
    LimitsExceeded,
    ObjectNotFound,
    PermissionDenied,
    ReadError,
    ResourceExists,
    WriteError,
}
