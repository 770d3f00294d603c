namespace MarkovPolytope;

/// <summary>Input was refused, or a problem has no answer. The message names the cause and the place.</summary>
public sealed class MarkovPolytopeException : Exception
{
    internal MarkovPolytopeException(ErrorKind kind, string message, Exception? inner)
        : base(message, inner) => Kind = kind;

    /// <summary>A short name for the cause, the same in every release.</summary>
    public string ErrorId => Kind.Id;

    internal ErrorKind Kind { get; }

    /// <summary>The same error, with a place such as a file and line before its message.</summary>
    internal MarkovPolytopeException At(string place) => new(Kind, $"{place}: {Message}", InnerException);
}
