using System.Diagnostics.CodeAnalysis;

namespace MarkovPolytope.Aifv;

/// <summary>What the symbols of a binary sample are.</summary>
[SuppressMessage("Naming", "CA1720:Identifier contains type name", Justification = "The members name these types.")]
public enum SampleType
{
    /// <summary>Bytes.</summary>
    Byte,

    /// <summary>Numbers from −32,768 to 32,767, in two bytes each.</summary>
    Int16,

    /// <summary>Numbers from 0 to 65,535, in two bytes each.</summary>
    UInt16,
}
