namespace MarkovPolytope.Cmdlets.Disk;

/// <summary>Who may use a file, taken so that a new file can be given the same. It never gives them more.</summary>
internal abstract class Permissions
{
    /// <summary>For a file that is made from this one, and so takes its modification time as well.</summary>
    public static Permissions OfSource(FileStream source) =>
        OperatingSystem.IsWindows() ? WindowsPermissions.Of(source) : UnixPermissions.Of(source.SafeFileHandle);

    /// <summary>For a file that takes the place of this one.</summary>
    public static Permissions OfReplaced(string path) =>
        OperatingSystem.IsWindows() ? WindowsPermissions.Of(path) : UnixPermissions.Of(path);

    /// <summary>Creates a file which, even while it is written, nobody else can read who could not read the model.</summary>
    public abstract FileStream Create(string path);

    /// <summary>Gives the written file its final permissions, as far as the user and the file system can.</summary>
    public abstract void Finish(FileStream file);

    private protected static void IfPossible(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A memory stick or a network share may store no such thing, and the content is no worse for that.
        }
    }
}
