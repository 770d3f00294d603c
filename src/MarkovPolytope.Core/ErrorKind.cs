using System.Globalization;

namespace MarkovPolytope;

/// <summary>A cause of failure. Each is a static field of an "Errors" class, where the surface snapshot finds it.</summary>
internal sealed record ErrorKind(string Id, ErrorGroup Group)
{
    public MarkovPolytopeException With(FormattableString message, Exception? inner = null) =>
        new(
            this,
            string.Format(CultureInfo.InvariantCulture, message.Format, Array.ConvertAll(message.GetArguments(), Cut)),
            inner
        );

    /// <summary>An exact number from a file can have thousands of digits, which would bury the message.</summary>
    private static object? Cut(object? argument)
    {
        const int Longest = 60;
        return
            argument is ValueType
            && Convert.ToString(argument, CultureInfo.InvariantCulture) is { Length: > Longest } digits
            ? digits[..Longest] + "…"
            : argument;
    }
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
