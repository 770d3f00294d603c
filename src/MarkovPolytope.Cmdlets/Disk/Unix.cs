using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace MarkovPolytope.Cmdlets.Disk;

/// <summary>The system calls for which .NET has no public method.</summary>
[UnsupportedOSPlatform("windows")]
internal static partial class Unix
{
    /// <summary>As a user or a group, it leaves that one as it is.</summary>
    public const uint Unchanged = uint.MaxValue;

    private const int NoSuchFile = 2;
    private const int Forbidden = 13;
    private const int NotAFolder = 20;

    private const string AccessListName = "system.posix_acl_access";
    private const int LongestAttribute = 1 << 16;

    /// <summary>The status of what a path leads to; null if there is nothing.</summary>
    public static Status? StatusOf(string path) =>
        Stat(path, out Status status) == 0 ? status
        : Marshal.GetLastPInvokeError() is NoSuchFile or NotAFolder ? null
        : throw LastError();

    public static Status StatusOf(SafeFileHandle file) =>
        FStat(file, out Status status) == 0 ? status : throw LastError();

    public static bool TrySetOwner(SafeFileHandle file, uint user, uint group) => FChOwn(file, user, group) == 0;

    public static void TryCopyTimes(Status from, SafeFileHandle to) =>
        _ = FUTimeNs(
            to,
            [
                (nint)from.AccessSeconds,
                (nint)from.AccessNanoseconds,
                (nint)from.WriteSeconds,
                (nint)from.WriteNanoseconds,
            ]
        );

    /// <summary>A file's POSIX access list as Linux stores it; null if it has only a mode.</summary>
    public static byte[]? AccessListOf(string path) =>
        ReadAttribute(value => GetXAttr(path, AccessListName, value, value.Length));

    public static byte[]? AccessListOf(SafeFileHandle file) =>
        ReadAttribute(value => FGetXAttr(file, AccessListName, value, value.Length));

    public static bool TrySetAccessList(SafeFileHandle file, byte[]? list) =>
        list is null
            ? AccessListOf(file) is null || FRemoveXAttr(file, AccessListName) == 0
            : FSetXAttr(file, AccessListName, list, list.Length, 0) == 0;

    private static byte[]? ReadAttribute(Func<byte[], nint> read) =>
        OperatingSystem.IsLinux() && new byte[LongestAttribute] is var value && (int)read(value) is > 0 and int length
            ? value[..length]
            : null;

    private static Exception LastError() =>
        Marshal.GetLastPInvokeError() is var error && error == Forbidden
            ? new UnauthorizedAccessException()
            : new IOException($"{Marshal.GetPInvokeErrorMessage(error)}.", error);

    // The C library's stat has another layout on each system and processor. The runtime's own wrapper has one for all.
    [LibraryImport(
        "libSystem.Native",
        EntryPoint = "SystemNative_Stat",
        SetLastError = true,
        StringMarshalling = StringMarshalling.Utf8
    )]
    private static partial int Stat(string path, out Status status);

    [LibraryImport("libSystem.Native", EntryPoint = "SystemNative_FStat", SetLastError = true)]
    private static partial int FStat(SafeFileHandle file, out Status status);

    [LibraryImport("libc", EntryPoint = "fchown")]
    private static partial int FChOwn(SafeFileHandle file, uint user, uint group);

    [LibraryImport("libc", EntryPoint = "futimens")]
    private static partial int FUTimeNs(SafeFileHandle file, ReadOnlySpan<nint> times);

    [LibraryImport("libc", EntryPoint = "getxattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint GetXAttr(string path, string name, Span<byte> value, nint size);

    [LibraryImport("libc", EntryPoint = "fgetxattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint FGetXAttr(SafeFileHandle file, string name, Span<byte> value, nint size);

    [LibraryImport("libc", EntryPoint = "fsetxattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int FSetXAttr(
        SafeFileHandle file,
        string name,
        ReadOnlySpan<byte> value,
        nint size,
        int flags
    );

    [LibraryImport("libc", EntryPoint = "fremovexattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int FRemoveXAttr(SafeFileHandle file, string name);

    /// <summary>The FileStatus of .NET 8 and later, with room for it to grow.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 512)]
    internal readonly struct Status
    {
        [FieldOffset(4)]
        public readonly int Mode;

        [FieldOffset(8)]
        public readonly uint User;

        [FieldOffset(12)]
        public readonly uint Group;

        [FieldOffset(24)]
        public readonly long AccessSeconds;

        [FieldOffset(32)]
        public readonly long AccessNanoseconds;

        [FieldOffset(40)]
        public readonly long WriteSeconds;

        [FieldOffset(48)]
        public readonly long WriteNanoseconds;

        [FieldOffset(88)]
        public readonly long Device;

        [FieldOffset(104)]
        public readonly long Inode;

        public EntryKind Kind =>
            (Mode & 0xF000) switch
            {
                0x8000 => EntryKind.File,
                0x4000 => EntryKind.Folder,
                _ => EntryKind.Device,
            };
    }
}
