namespace MarkovPolytope.Compression.Coding;

/// <summary>A switch that is a type, so that a loop is compiled once for each setting.</summary>
internal interface IChoice
{
    static abstract bool Value { get; }
}

internal readonly struct Yes : IChoice
{
    public static bool Value => true;
}

internal readonly struct No : IChoice
{
    public static bool Value => false;
}
