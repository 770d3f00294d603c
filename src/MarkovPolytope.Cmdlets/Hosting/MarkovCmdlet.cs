using System.Management.Automation;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>What every cmdlet shares: error records, Ctrl+C, progress and paths.</summary>
public abstract class MarkovCmdlet : PSCmdlet, IDisposable
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(300);

    private readonly CancellationTokenSource stopping = new();

    private protected MarkovCmdlet() { }

    private protected CancellationToken Cancellation => stopping.Token;

    public void Dispose()
    {
        stopping.Dispose();
        GC.SuppressFinalize(this);
    }

    protected override void StopProcessing() => stopping.Cancel();

    /// <summary>Does the work for one input. Its failure is an error record, and does not stop the others.</summary>
    private protected void Attempt(object? target, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error)
            when (error is OperationCanceledException or MarkovPolytopeException
                && (Stopping || stopping.IsCancellationRequested)
            )
        {
            throw new PipelineStoppedException();
        }
        catch (MarkovPolytopeException error)
        {
            WriteError(
                new ErrorRecord(error, error.ErrorId, Enum.Parse<ErrorCategory>(error.Kind.Group.ToString()), target)
            );
        }
    }

    /// <summary>Runs work on another thread, since only this one may write progress. Short work shows none.</summary>
    private protected T WithProgress<T>(string activity, Func<(string Status, int Percent)> progress, Func<T> work)
    {
        Task<T> task = Task.Run(work);
        ProgressRecord? record = null;
        try
        {
            while (Task.WaitAny([task], ProgressInterval) < 0)
            {
                var (status, percent) = progress();
                WriteProgress(record = new ProgressRecord(0, activity, status) { PercentComplete = percent });
            }
        }
        catch
        {
            // The work must have let go of its files before anyone cleans up.
            stopping.Cancel();
            Task.WaitAny(task);
            throw;
        }

        if (record is not null && !stopping.IsCancellationRequested)
        {
            WriteProgress(
                new ProgressRecord(0, activity, record.StatusDescription) { RecordType = ProgressRecordType.Completed }
            );
        }

        return task.GetAwaiter().GetResult();
    }

    private protected ReadContext ContextFor(string? file) =>
        new(file is null ? null : VisibleText.Escape(file), WriteWarning, Cancellation);

    /// <summary>Does the work for each file that the paths name. A missing or faulty one does not stop the rest.</summary>
    private protected void ForEachFile(string[]? paths, string[]? literalPaths, Action<string> work)
    {
        foreach (string path in paths ?? literalPaths ?? [])
        {
            string[] files = [];
            Attempt(path, () => files = FilesAt(path, isLiteral: paths is null));
            Array.ForEach(files, file => Attempt(file, () => work(file)));
        }
    }

    /// <summary>Reads a text file in one of the module's formats.</summary>
    private protected T ReadFile<T>(string file, Func<Stream, ReadContext, T> read) =>
        FileSteps.Read(file, stream => read(stream, ContextFor(file)));

    /// <summary>The file system's own path for one that is relative to PowerShell's location or on a PSDrive.</summary>
    private protected string FullPath(string path)
    {
        try
        {
            string full = SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
            return provider.Name == "FileSystem"
                ? Path.GetFullPath(full)
                : throw CmdletErrors.NotAFile.With(
                    $"The path '{VisibleText.Escape(path)}' belongs to the provider {provider.Name}, not to the file system."
                );
        }
        catch (Exception error)
            when (error
                    is SessionStateException
                        or ProviderInvocationException
                        or ArgumentException
                        or NotSupportedException
            )
        {
            throw CmdletErrors.PathNotFound.With(
                $"The path '{VisibleText.Escape(path)}' is not valid. {error.Message}",
                error
            );
        }
    }

    private string[] FilesAt(string path, bool isLiteral)
    {
        string literal = FullPath(path);
        string[] matches = [];
        if (
            !isLiteral
            && (WildcardPattern.ContainsWildcardCharacters(path) || path.Contains('`', StringComparison.Ordinal))
        )
        {
            try
            {
                matches = [.. GetResolvedProviderPathFromPSPath(path, out _).Where(File.Exists)];
            }
            catch (Exception error)
                when (error is SessionStateException or ProviderInvocationException or WildcardPatternException)
            {
                // A name with brackets is tried as it stands.
            }
        }

        return matches.Length > 0 ? matches
            : File.Exists(literal) ? [literal]
            : Directory.Exists(literal)
                ? throw CmdletErrors.NotAFile.With($"'{VisibleText.Escape(literal)}' is a folder, not a file.")
            : throw CmdletErrors.PathNotFound.With($"There is no file '{VisibleText.Escape(literal)}'.");
    }
}
