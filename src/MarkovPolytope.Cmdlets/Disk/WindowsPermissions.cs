using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;

namespace MarkovPolytope.Cmdlets.Disk;

/// <summary>A file's access list, and whether it is encrypted or read-only.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsPermissions(RawAcl? accessList, FileAttributes attributes, DateTime? written) : Permissions
{
    private const int BufferSize = 4096;

    private FileOptions Options =>
        attributes.HasFlag(FileAttributes.Encrypted) ? FileOptions.Encrypted : FileOptions.None;

    public static WindowsPermissions Of(FileStream source) =>
        source.CanSeek
            ? new(
                AccessListOf(source),
                File.GetAttributes(source.SafeFileHandle),
                File.GetLastWriteTimeUtc(source.SafeFileHandle)
            )
            : new(null, FileAttributes.Normal, null);

    public static WindowsPermissions Of(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return new(AccessListOf(file), File.GetAttributes(file.SafeFileHandle), null);
    }

    public override FileStream Create(string path)
    {
        // Mostly the folder hands down the very same list, and then the file should go on inheriting it.
        var inheriting = new FileStream(
            path,
            FileMode.CreateNew,
            FileAccess.ReadWrite,
            FileShare.None,
            BufferSize,
            Options
        );
        if (accessList is null || AccessListOf(inheriting) is not { } inherited || AreSame(inherited, accessList))
        {
            return inheriting;
        }

        inheriting.Dispose();
        File.Delete(path);
        return new FileInfo(path).Create(
            FileMode.CreateNew,
            FileSystemRights.Read | FileSystemRights.Write,
            FileShare.None,
            BufferSize,
            Options,
            WithoutInheritance(accessList)
        );
    }

    public override void Finish(FileStream file)
    {
        if (written is { } time)
        {
            IfPossible(() => File.SetLastWriteTimeUtc(file.SafeFileHandle, time));
        }

        if (attributes.HasFlag(FileAttributes.ReadOnly))
        {
            IfPossible(() => File.SetAttributes(file.SafeFileHandle, FileAttributes.ReadOnly | FileAttributes.Archive));
        }
    }

    // It is null where the file system keeps none, as on FAT.
    private static RawAcl? AccessListOf(FileStream file)
    {
        try
        {
            return new RawSecurityDescriptor(
                file.GetAccessControl().GetSecurityDescriptorBinaryForm(),
                0
            ).DiscretionaryAcl;
        }
        catch (Exception error) when (error is NotSupportedException or InvalidOperationException)
        {
            return null;
        }
    }

    private static bool AreSame(RawAcl first, RawAcl second) =>
        first.Cast<GenericAce>().SequenceEqual(second.Cast<GenericAce>());

    private static FileSecurity WithoutInheritance(RawAcl model)
    {
        // The user could read the model, and must be able to rename or remove what is written.
        using WindowsIdentity user = WindowsIdentity.GetCurrent();
        var list = new RawAcl(model.Revision, model.Count + 1);
        list.InsertAce(
            0,
            new CommonAce(
                AceFlags.None,
                AceQualifier.AccessAllowed,
                (int)FileSystemRights.FullControl,
                user.User!,
                false,
                null
            )
        );
        foreach (GenericAce entry in model)
        {
            GenericAce own = entry.Copy();
            own.AceFlags &= ~AceFlags.Inherited;
            list.InsertAce(list.Count, own);
        }

        const ControlFlags Flags = ControlFlags.DiscretionaryAclPresent | ControlFlags.DiscretionaryAclProtected;
        var descriptor = new RawSecurityDescriptor(Flags, null, null, null, list);
        var bytes = new byte[descriptor.BinaryLength];
        descriptor.GetBinaryForm(bytes, 0);
        var security = new FileSecurity();
        security.SetSecurityDescriptorBinaryForm(bytes, AccessControlSections.Access);
        return security;
    }
}
