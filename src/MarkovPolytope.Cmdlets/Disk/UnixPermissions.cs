using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace MarkovPolytope.Cmdlets.Disk;

/// <summary>A file's mode, group and owner, and on Linux its access list.</summary>
[UnsupportedOSPlatform("windows")]
internal sealed class UnixPermissions(Unix.Status model, byte[]? accessList, bool keepsTimes) : Permissions
{
    private const int OwnerBits = 0b111_000_000;
    private const int GroupBits = 0b000_111_000;
    private const int OtherBits = 0b000_000_111;

    // Anyone may write to /dev/null, which says nothing about what is made from it.
    private const int MostFromDevice = 0b110_100_100;

    private bool IsFile => model.Kind == EntryKind.File;

    // The set-user-ID, set-group-ID and sticky bits are left behind, as gzip leaves them.
    private int Mode => model.Mode & (IsFile ? OwnerBits | GroupBits | OtherBits : MostFromDevice);

    public static UnixPermissions Of(SafeFileHandle source) =>
        new(Unix.StatusOf(source), Unix.AccessListOf(source), keepsTimes: true);

    public static UnixPermissions Of(string path) =>
        new(Unix.StatusOf(path) ?? throw new FileNotFoundException(), Unix.AccessListOf(path), keepsTimes: false);

    public override FileStream Create(string path) =>
        new(
            path,
            new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                UnixCreateMode = (UnixFileMode)(Mode & OwnerBits),
            }
        );

    public override void Finish(FileStream file)
    {
        // The group's bits mean the right people only after the group and the list, which the folder may have set.
        SafeFileHandle handle = file.SafeFileHandle;
        _ = Unix.TrySetOwner(handle, Unix.Unchanged, model.Group);
        bool isGroupKept = Unix.StatusOf(handle).Group == model.Group && Unix.TrySetAccessList(handle, accessList);
        IfPossible(() => File.SetUnixFileMode(handle, (UnixFileMode)(isGroupKept ? Mode : ModeWithoutGroup())));
        if (IsFile)
        {
            if (keepsTimes)
            {
                Unix.TryCopyTimes(model, handle);
            }

            // Only root may give a file away. It comes last, since a former owner can change nothing.
            _ = Unix.TrySetOwner(handle, model.User, Unix.Unchanged);
        }
    }

    // The model's group, and whoever its list names, now count as others, who must not gain by that.
    private int ModeWithoutGroup() => (Mode & OwnerBits) | (accessList is null ? Mode & (Mode >> 3) & OtherBits : 0);
}
