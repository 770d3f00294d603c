namespace MarkovPolytope.Aifv;

/// <summary>The kinds of node in the paper's definition of a code tree.</summary>
public enum AifvNodeKind
{
    /// <summary>Two children and no symbol.</summary>
    Complete,

    /// <summary>Only a 0-child, and no symbol.</summary>
    Intermediate0,

    /// <summary>Only a 1-child, and no symbol.</summary>
    Intermediate1,

    /// <summary>A symbol. Degree 0 is a leaf; degree d has d intermediate-0 nodes straight below it.</summary>
    Master,
}
