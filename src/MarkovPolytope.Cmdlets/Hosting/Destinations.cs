using System.Management.Automation;
using MarkovPolytope.Cmdlets.Disk;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>The files that one run of a cmdlet writes, and the rules for which it may write.</summary>
internal sealed class Destinations(Cmdlet cmdlet)
{
    // A file's number is used again once it is deleted, so the time is kept with it.
    private readonly HashSet<(string Identity, DateTime Written)> written = [];

    /// <summary>Throws if the file must not be written, and otherwise asks -WhatIf and -Confirm.</summary>
    public bool MayWrite(string file, bool force, string action, string? source = null)
    {
        FileSteps.Writing(file, () => Check(file, force, source));
        return cmdlet.ShouldProcess(file, action);
    }

    /// <summary>Writes the file that the path leads to, whole or not at all, and gives its size.</summary>
    public long Write(string file, bool force, Permissions? permissions, Action<Stream> write) =>
        FileSteps.Writing(file, () =>
        {
            string target = TargetOf(file);
            long size = Replacement.Write(target, force, permissions, write);
            written.Add(StampOf(target));
            return size;
        });

    private static (string, DateTime) StampOf(string target) =>
        (Entry.IdentityOf(target), File.GetLastWriteTimeUtc(target));

    private static string TargetOf(string file) =>
        Links.Resolve(file)
        ?? throw CmdletErrors.PathNotFound.With($"The folder for {FileSteps.Describe(file)} does not exist.");

    // Unix forbids nothing that a full path can hold. On Windows a colon would name a hidden stream of another file.
    private static bool IsValidName(string name) => name.IndexOfAny(Path.GetInvalidFileNameChars()) < 0;

    private void Check(string file, bool force, string? source)
    {
        string name = FileSteps.Describe(file);
        if (!IsValidName(Path.GetFileName(file)))
        {
            throw CmdletErrors.WriteFailed.With(
                $"Could not write {name}. Windows allows none of < > : \" | ? * in a name."
            );
        }

        // Renaming over a device or a pipe would remove it.
        EntryKind kind = Entry.KindOf(file);
        if (kind is EntryKind.Folder or EntryKind.Device || Path.EndsInDirectorySeparator(file))
        {
            throw CmdletErrors.NotAFile.With($"{name} is a folder or a device, not a file.");
        }

        string target = TargetOf(file);
        if (kind == EntryKind.File && source is not null && IsSource(source, target))
        {
            throw CmdletErrors.DestinationIsSource.With($"The destination {name} is the source itself.");
        }

        if (kind == EntryKind.File && written.Contains(StampOf(target)))
        {
            throw CmdletErrors.DestinationExists.With(
                $"{name} has just been written for an earlier input. Each input needs a file of its own."
            );
        }

        if (!force && (kind == EntryKind.File || Links.TargetOf(file) is not null))
        {
            string remedy = kind == EntryKind.File ? "replace it" : "create the file that it leads to";
            throw CmdletErrors.DestinationExists.With($"{name} exists. Use -Force to {remedy}.");
        }
    }

    // A pipe is never opened just to be looked at, since that would use it up.
    private static bool IsSource(string source, string target) =>
        FileSteps.Reading(source, () => Entry.KindOf(source) == EntryKind.File ? Entry.IdentityOf(source) : null)
        == Entry.IdentityOf(target);
}
