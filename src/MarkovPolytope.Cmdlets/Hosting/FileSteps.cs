namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>Reading and writing files, with errors that name the file.</summary>
internal static class FileSteps
{
    public static T Read<T>(string path, Func<FileStream, T> read)
    {
        using FileStream stream = Reading(path, () =>
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
        );
        return Reading(path, () => read(stream));
    }

    public static T Reading<T>(string path, Func<T> step) => Guarded(CmdletErrors.ReadFailed, "read", path, step);

    /// <summary>Writes beside the target and then renames, so that the target is never partial and a failure leaves nothing behind.</summary>
    /// <param name="path">The target.</param>
    /// <param name="overwrite">Whether it may exist.</param>
    /// <param name="model">A file whose Unix permissions a new target takes, so that a private file stays private.</param>
    /// <param name="write">Writes the content.</param>
    /// <returns>The size of the file.</returns>
    public static long Replace(string path, bool overwrite, string? model, Action<Stream> write) =>
        Guarded(CmdletErrors.WriteFailed, "write", path, () =>
        {
            string target = RealPath(path),
                temporary = Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.partial");
            var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
            if (!OperatingSystem.IsWindows() && (File.Exists(target) ? target : model) is { } existing)
            {
                options.UnixCreateMode =
                    File.GetUnixFileMode(existing)
                    & ~(UnixFileMode.SetUser | UnixFileMode.SetGroup | UnixFileMode.StickyBit);
            }

            try
            {
                long size;
                using (var stream = new FileStream(temporary, options))
                {
                    write(stream);
                    stream.Flush(flushToDisk: true);
                    size = stream.Length;
                }

                File.Move(temporary, target, overwrite);
                return size;
            }
            finally
            {
                if (File.Exists(temporary))
                {
                    File.Delete(temporary);
                }
            }
        });

    /// <summary>Whether two full paths lead to one file, through whatever links.</summary>
    public static bool AreSame(string first, string second) =>
        Reading(first, () =>
            string.Equals(
                RealPath(first),
                RealPath(second),
                OperatingSystem.IsWindows() || OperatingSystem.IsMacOS()
                    ? StringComparison.OrdinalIgnoreCase
                    : StringComparison.Ordinal
            )
        );

    private static string RealPath(string path, int linksLeft = 40)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        string folder = RealPath(parent, linksLeft),
            real = Path.Combine(folder, Path.GetFileName(path));
        return new FileInfo(real).LinkTarget is not { } link ? real
            : linksLeft > 0 ? RealPath(Path.GetFullPath(link, folder), linksLeft - 1)
            : throw new IOException("Its links form a loop.");
    }

    private static T Guarded<T>(ErrorKind failure, string verb, string path, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (UnauthorizedAccessException error)
        {
            throw CmdletErrors.AccessDenied.With(
                $"There is no permission to {verb} '{VisibleText.Escape(path)}'.",
                error
            );
        }
        catch (Exception error)
            when (error
                    is IOException
                        or ArgumentOutOfRangeException { TargetSite.DeclaringType.Namespace: "System.IO" or null }
            )
        {
            // The runtime reports a file that outgrows its quota or its file system as an argument out of range.
            string cause =
                error is IOException ? VisibleText.Escape(error.Message) : "The file is larger than the system allows.";
            throw failure.With($"Could not {verb} '{VisibleText.Escape(path)}'. {cause}", error);
        }
    }
}
