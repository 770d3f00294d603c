using System.Runtime.InteropServices;

namespace MarkovPolytope.Fuzzing.Targets;

/// <summary>
/// Memory between two pages that cannot be touched, so that an unsafe loop which strays by one byte ends the process.
/// Only Linux gets the guards.
/// </summary>
internal sealed unsafe partial class GuardedMemory
{
    private readonly byte* start;
    private readonly int size;

    /// <param name="size">A multiple of the page size. The memory lasts as long as the process.</param>
    public GuardedMemory(int size)
    {
        nuint page = (nuint)Environment.SystemPageSize;
        this.size = size;
        start = (byte*)NativeMemory.AlignedAlloc((nuint)size + (2 * page), page) + page;
        if (OperatingSystem.IsLinux())
        {
            const int NoAccess = 0;
            Assert.Equal((0, 0), (Protect(start - page, page, NoAccess), Protect(start + size, page, NoAccess)));
        }
    }

    /// <summary>A span that touches the guard after it, or else the guard before it.</summary>
    public Span<byte> Take(int length, bool atEnd) =>
        new Span<byte>(start, size).Slice(atEnd ? size - length : 0, length);

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(void* address, nuint length, int protection);
}
