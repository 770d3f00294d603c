namespace MarkovPolytope.Cmdlets.Disk;

/// <summary>Writes beside a file and then renames, so that it is never partial and a failure leaves nothing.</summary>
internal static class Replacement
{
    /// <summary>What Windows says of a file that another program holds open.</summary>
    public const int SharingViolation = unchecked((int)0x80070020);

    private const int RenameAttempts = 5;

    private static readonly TimeSpan RenamePause = TimeSpan.FromMilliseconds(50);

    /// <summary>Writes the file, and gives its size.</summary>
    /// <param name="target">A path with no link in it.</param>
    /// <param name="overwrite">Whether the file may exist.</param>
    /// <param name="permissions">Those to give it. Otherwise it keeps its own, or gets the system's default.</param>
    /// <param name="write">Writes the content.</param>
    public static long Write(string target, bool overwrite, Permissions? permissions, Action<Stream> write)
    {
        string partial = Path.Join(Path.GetDirectoryName(target), $".{Path.GetRandomFileName()}.partial");
        permissions ??= File.Exists(target) ? Permissions.OfReplaced(target) : null;
        try
        {
            long size;
            using (FileStream file = permissions?.Create(partial) ?? new(partial, FileMode.CreateNew, FileAccess.Write))
            {
                write(file);
                file.Flush();
                permissions?.Finish(file);
                file.Flush(flushToDisk: true);
                size = file.Length;
            }

            Rename(partial, target, overwrite);
            return size;
        }
        finally
        {
            if (File.Exists(partial))
            {
                _ = MakeWritable(partial);
                File.Delete(partial);
            }
        }
    }

    private static void Rename(string partial, string target, bool overwrite)
    {
        bool wasReadOnly = overwrite && MakeWritable(target);
        try
        {
            // On Windows a virus scanner or an indexer may hold either file for a moment.
            for (int attempt = 1; !TryRename(partial, target, overwrite); attempt++)
            {
                Thread.Sleep(attempt < RenameAttempts ? RenamePause : throw new IOException(null, SharingViolation));
            }
        }
        catch when (wasReadOnly)
        {
            new FileInfo(target).IsReadOnly = true;
            throw;
        }
    }

    private static bool TryRename(string partial, string target, bool overwrite)
    {
        try
        {
            File.Move(partial, target, overwrite);
            return true;
        }
        catch (IOException error) when (error.HResult == SharingViolation)
        {
            return false;
        }
        catch (UnauthorizedAccessException) when (OperatingSystem.IsWindows() && IsOpen(target))
        {
            return false;
        }
    }

    // Windows says "access denied" both for a file that is open and for one that is forbidden.
    private static bool IsOpen(string path)
    {
        try
        {
            File.OpenHandle(path, share: FileShare.None).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error.HResult == SharingViolation;
        }
    }

    /// <summary>Lets Windows replace or remove a read-only file, as Unix would. It says whether it had to.</summary>
    private static bool MakeWritable(string path)
    {
        if (OperatingSystem.IsWindows() && new FileInfo(path) is { Exists: true, IsReadOnly: true } file)
        {
            file.IsReadOnly = false;
            return true;
        }

        return false;
    }
}
