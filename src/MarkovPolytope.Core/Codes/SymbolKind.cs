namespace MarkovPolytope.Aifv;

/// <summary>What a source's symbols are, and so what a message is.</summary>
public enum SymbolKind
{
    /// <summary>Each symbol is a <see cref="byte"/>, and a message is an array of them.</summary>
    Byte,

    /// <summary>Each symbol is a string of one Unicode scalar, and a message is a string.</summary>
    Character,

    /// <summary>Each symbol is any string, and a message is a list of them.</summary>
    Token,
}
