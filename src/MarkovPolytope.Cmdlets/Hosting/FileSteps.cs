using MarkovPolytope.Cmdlets.Disk;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>Reading and writing files, with errors that name the file.</summary>
internal static class FileSteps
{
    public static T Read<T>(string path, Func<InputFile, T> read, CancellationToken cancellation = default)
    {
        using InputFile stream = Reading(path, () => new InputFile(path, cancellation));
        return Reading(path, () => read(stream));
    }

    public static T Reading<T>(string path, Func<T> step) => Guarded(CmdletErrors.ReadFailed, "read", path, step);

    public static T Writing<T>(string path, Func<T> step) => Guarded(CmdletErrors.WriteFailed, "write", path, step);

    public static void Writing(string path, Action step) => Writing(path, () =>
        {
            step();
            return true;
        });

    /// <summary>A path in quotes for a message, and where it leads if it is a link.</summary>
    public static string Describe(string path) =>
        Reading(path, () => File.Exists(path) ? Links.TargetOf(path) : null) is { } target
            ? $"'{VisibleText.Escape(path)}' (a link to '{VisibleText.Escape(target)}')"
            : $"'{VisibleText.Escape(path)}'";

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
            throw failure.With($"Could not {verb} '{VisibleText.Escape(path)}'. {CauseOf(error)}", error);
        }
    }

    // The runtime reports a file that outgrows its quota or its file system as an argument out of range.
    private static string CauseOf(Exception error) =>
        error switch
        {
            IOException { HResult: Replacement.SharingViolation } => "Another program has it open.",
            IOException => VisibleText.Escape(error.Message),
            _ => "The file is larger than the system allows.",
        };
}
