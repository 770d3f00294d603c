namespace MarkovPolytope.Aifv.Search;

/// <summary>The large buffers of a sweep. Searches hand them on, or their garbage would pile up to many times what is in use.</summary>
internal sealed class SweepSpace
{
    public Layer First { get; } = new();

    public Layer Second { get; } = new();

    public List<(int Previous, int Slot, int Count)> Steps { get; } = [];
}
