namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>Takes reports at once. <see cref="Progress{T}"/> would take them on a pool thread, later and out of order.</summary>
internal sealed class Listener<T>(Action<T> note) : IProgress<T>
{
    public void Report(T value) => note(value);
}
