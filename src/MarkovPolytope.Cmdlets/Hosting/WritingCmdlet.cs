using System.Management.Automation;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet that writes files.</summary>
public abstract class WritingCmdlet : MarkovCmdlet
{
    private readonly HashSet<string> written = [];

    private protected WritingCmdlet() { }

    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>Throws if the file must not be written, and otherwise asks -WhatIf and -Confirm.</summary>
    private protected bool MayWrite(string file, string action)
    {
        string name = VisibleText.Escape(file);
        if (Directory.Exists(file) || Path.EndsInDirectorySeparator(file) || IsSpecial(file))
        {
            throw CmdletErrors.NotAFile.With($"'{name}' is a folder or a device, not a file.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(file)))
        {
            throw CmdletErrors.PathNotFound.With($"The folder for '{name}' does not exist.");
        }

        if (written.Contains(file))
        {
            throw CmdletErrors.DestinationExists.With(
                $"'{name}' has just been written for an earlier input. Each input needs a file of its own."
            );
        }

        return File.Exists(file) && !Force
            ? throw CmdletErrors.DestinationExists.With($"'{name}' exists. Use -Force to replace it.")
            : ShouldProcess(file, action);
    }

    private protected long Replace(string file, string? model, Action<Stream> write)
    {
        long size = FileSteps.Replace(file, Force, model, write);
        written.Add(file);
        return size;
    }

    // Renaming over a device or a pipe would remove it. Only PowerShell can tell a Unix file's type.
    private bool IsSpecial(string file) =>
        !OperatingSystem.IsWindows()
        && File.Exists(file)
        && InvokeProvider.Item.Get(
            [$"FileSystem::{new FileInfo(file).ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? file}"],
            force: true,
            literalPath: true
        )
            is [var item]
        && item.Properties["UnixStat"]?.Value is { } status
        && PSObject.AsPSObject(status).Properties["ItemType"]?.Value?.ToString() is not (null or "File");
}
