using System.Collections;

namespace MarkovPolytope;

/// <summary>A read-only list whose items are made when they are read. <see cref="ResultList"/> can wrap it.</summary>
internal abstract class LazyList<T>(int count) : IList<T>, IReadOnlyList<T>
{
    public int Count => count;

    bool ICollection<T>.IsReadOnly => true;

    public T this[int index]
    {
        get => (uint)index < (uint)count ? ItemAt(index) : throw new ArgumentOutOfRangeException(nameof(index));
        set => throw new NotSupportedException();
    }

    public static LazyList<T> Of(int count, Func<int, T> itemAt) => new Computed(count, itemAt);

    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, count).Select(ItemAt).GetEnumerator();

    public int IndexOf(T item) => Enumerable.Range(0, count).FirstOrDefault(index => Equals(ItemAt(index), item), -1);

    public bool Contains(T item) => IndexOf(item) >= 0;

    public void CopyTo(T[] array, int arrayIndex)
    {
        for (int index = 0; index < count; index++)
        {
            array[arrayIndex + index] = ItemAt(index);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    void ICollection<T>.Add(T item) => throw new NotSupportedException();

    void ICollection<T>.Clear() => throw new NotSupportedException();

    bool ICollection<T>.Remove(T item) => throw new NotSupportedException();

    void IList<T>.Insert(int index, T item) => throw new NotSupportedException();

    void IList<T>.RemoveAt(int index) => throw new NotSupportedException();

    protected abstract T ItemAt(int index);

    private sealed class Computed(int count, Func<int, T> itemAt) : LazyList<T>(count)
    {
        protected override T ItemAt(int index) => itemAt(index);
    }
}
