namespace MarkovPolytope.Parsing;

/// <summary>Which parsing trees a code may have.</summary>
public enum ParsingForm
{
    /// <summary>An AIVF code in which a root may be a word, the empty one. It can have fewer words than symbols.</summary>
    Aivf,

    /// <summary>Yamamoto and Yokoo's first form of AIVF code, in which every root has all its children.</summary>
    NoEmptyWord,

    /// <summary>Tunstall's code: one tree whose words are its leaves. It may leave some codewords unused.</summary>
    Tunstall,
}
