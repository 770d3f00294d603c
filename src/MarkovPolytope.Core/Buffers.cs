namespace MarkovPolytope.Chains;

/// <summary>Large arrays that one step after another fills anew. Fresh memory would cost more than the step's own work.</summary>
internal static class Buffers
{
    /// <summary>Makes the array at least this long. What it holds is then undefined.</summary>
    public static T[] Reserve<T>(ref T[] array, long length) =>
        array = array.Length < length ? GC.AllocateUninitializedArray<T>((int)(length + (length / 8))) : array;
}
