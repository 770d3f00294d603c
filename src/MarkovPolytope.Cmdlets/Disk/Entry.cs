using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace MarkovPolytope.Cmdlets.Disk;

internal enum EntryKind
{
    Missing,
    File,
    Folder,

    /// <summary>A device, a pipe or a socket.</summary>
    Device,
}

/// <summary>Asks the system what a full path leads to, through whatever links.</summary>
internal static partial class Entry
{
    private const int FileIdInfo = 18;

    public static EntryKind KindOf(string path) =>
        !OperatingSystem.IsWindows() ? Unix.StatusOf(path)?.Kind ?? EntryKind.Missing
        : IsWindowsDevice(path) ? EntryKind.Device
        : Links.Resolve(path) is not { } real ? EntryKind.Missing
        : File.Exists(real) ? EntryKind.File
        : Directory.Exists(real) ? EntryKind.Folder
        : EntryKind.Missing;

    /// <summary>A text that all names of one existing file share, such as hard links and other spellings.</summary>
    public static string IdentityOf(string path) =>
        (OperatingSystem.IsWindows() ? WindowsIdOf(path) : UnixIdOf(path)) ?? NameOf(path);

    // Some network file systems do not number their files.
    private static string NameOf(string path) =>
        (Links.Resolve(path) ?? path) is var real && OperatingSystem.IsLinux() ? real : real.ToUpperInvariant();

    // Path.GetFullPath turns a reserved name such as NUL or COM1 into this form.
    private static bool IsWindowsDevice(string path) => path is ['\\', '\\', '.', '\\', .. not [_, ':', '\\', ..]];

    [UnsupportedOSPlatform("windows")]
    private static string? UnixIdOf(string path) =>
        Unix.StatusOf(path) is { Inode: not 0 } status ? $"{status.Device:X}:{status.Inode:X}" : null;

    [SupportedOSPlatform("windows")]
    private static string? WindowsIdOf(string path)
    {
        try
        {
            using SafeFileHandle file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            Span<long> id = stackalloc long[3];
            return
                GetFileInformationByHandleEx(file, FileIdInfo, id, 3 * sizeof(long)) && id[1..].ContainsAnyExcept(0, -1)
                ? Convert.ToHexString(MemoryMarshal.AsBytes(id))
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    [LibraryImport("kernel32.dll")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool GetFileInformationByHandleEx(SafeFileHandle file, int kind, Span<long> info, int size);
}
