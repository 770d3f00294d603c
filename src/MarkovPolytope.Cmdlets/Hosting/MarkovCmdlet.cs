using System.Diagnostics;
using System.Management.Automation;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Disk;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Tables;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>What every cmdlet shares: error records, Ctrl+C, progress and paths.</summary>
public abstract class MarkovCmdlet : PSCmdlet, IDisposable
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(300);

    private readonly CancellationTokenSource stopping = new();

    private protected MarkovCmdlet() { }

    private protected CancellationToken Cancellation => stopping.Token;

    /// <summary>What the parameters say about the tables that are read.</summary>
    private protected virtual TableOptions TableOptions => (this as ITableParameters)?.Options ?? TableOptions.None;

    private ShellPaths Paths => new(SessionState.Path);

    public void Dispose()
    {
        stopping.Dispose();
        GC.SuppressFinalize(this);
    }

    protected override void StopProcessing() => stopping.Cancel();

    /// <summary>Does the work for one input. Its failure is an error record, and does not stop the others.</summary>
    /// <returns>Whether it succeeded.</returns>
    private protected bool Attempt(object? target, Action work)
    {
        try
        {
            work();
            return true;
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
            return false;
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
                record = Show(activity, progress());
            }
        }
        catch
        {
            // The work must have let go of its files before anyone cleans up.
            stopping.Cancel();
            Task.WaitAny(task);
            throw;
        }

        Complete(record);
        return task.GetAwaiter().GetResult();
    }

    private protected ReadContext ContextFor(string? file) =>
        new(file is null ? null : VisibleText.Escape(file), WriteWarning, Cancellation) { Options = TableOptions };

    /// <summary>Does the work for each file that the paths name. A missing or faulty one does not stop the rest.</summary>
    private protected void ForEachFile(string[]? paths, string[]? literalPaths, Action<string> work)
    {
        foreach (string path in paths ?? literalPaths ?? [])
        {
            string[] files = [];
            Attempt(path, () => files = Paths.FilesAt(path, isLiteral: paths is null));
            Array.ForEach(files, file => Attempt(file, () => work(file)));
        }
    }

    /// <summary>The paths in an argument that may be weights or files; null unless each item names a file or looks like a path.</summary>
    private protected string[]? PathsIn(object? argument)
    {
        object?[] items = ScriptValues.Unwrap(argument) as object?[] ?? [argument];
        string[] paths =
        [
            .. items.Select(item => PathOf(ScriptValues.Unwrap(item))).TakeWhile(path => path is not null)!,
        ];
        return paths.Length > 0 && paths.Length == items.Length ? paths : null;

        string? PathOf(object? item) =>
            item switch
            {
                FileInfo file => WildcardPattern.Escape(file.FullName),
                string text
                    when text.Length > 0 && !WeightColumn.IsNumber(text) && (LooksLikePath(text) || Exists(text)) =>
                    text,
                _ => null,
            };

        static bool LooksLikePath(string text) => Path.GetExtension(text) is [_, var first, ..] && char.IsLetter(first);

        bool Exists(string text)
        {
            try
            {
                return Paths.FilesAt(text, isLiteral: false).Length > 0;
            }
            catch (MarkovPolytopeException)
            {
                return false;
            }
        }
    }

    /// <summary>Reads a text file in one of the module's formats, and shows progress if that takes long.</summary>
    /// <param name="file">The file.</param>
    /// <param name="read">Reads it, on this thread.</param>
    /// <param name="onReport">Is called whenever the reader reports, and may throw to stop it.</param>
    private protected T ReadFile<T>(string file, Func<Stream, ReadContext, T> read, Action? onReport = null)
    {
        var sinceShown = Stopwatch.StartNew();
        ProgressRecord? shown = null;
        try
        {
            var context = new ReadContext(VisibleText.Escape(file), WriteWarning, Cancellation)
            {
                Progress = Report,
                Options = TableOptions,
            };
            return FileSteps.Read(file, stream => read(stream, context), Cancellation);
        }
        finally
        {
            Complete(shown);
        }

        void Report(long done, long? total)
        {
            onReport?.Invoke();
            if (sinceShown.Elapsed >= ProgressInterval)
            {
                shown = Show($"Read {VisibleText.Escape(Path.GetFileName(file))}", ProgressOf(done, total));
                sinceShown.Restart();
            }
        }
    }

    /// <summary>Reads a file of any size on another thread, and shows progress if that takes long.</summary>
    private protected T StreamFile<T>(string file, string activity, Func<InputFile, T> read)
    {
        InputFile? input = null;
        return WithProgress(
            activity,
            () => ProgressOf(input?.Position ?? 0, input?.Size),
            () => FileSteps.Read(file, opened => read(input = opened), Cancellation)
        );
    }

    /// <summary>The file system's own path for one that is relative to PowerShell's location or on a PSDrive.</summary>
    private protected string FullPath(string path) => Paths.FullPath(path);

    /// <summary>The file that a literal path names, which must exist.</summary>
    private protected string FileAt(string path) => Paths.FilesAt(path, isLiteral: true)[0];

    /// <summary>How far a file has been read. A pipe has no total.</summary>
    private protected static (string Status, int Percent) ProgressOf(long done, long? total) =>
        total is > 0 and long all
            ? ($"{done / 1e6:N0} of {all / 1e6:N0} MB", (int)Math.Min(100, 100.0 * done / all))
            : ($"{done / 1e6:N0} MB", -1);

    private ProgressRecord Show(string activity, (string Status, int Percent) progress)
    {
        var record = new ProgressRecord(0, activity, progress.Status) { PercentComplete = progress.Percent };
        WriteProgress(record);
        return record;
    }

    private void Complete(ProgressRecord? shown)
    {
        if (shown is not null && !stopping.IsCancellationRequested)
        {
            WriteProgress(
                new ProgressRecord(0, shown.Activity, shown.StatusDescription)
                {
                    RecordType = ProgressRecordType.Completed,
                }
            );
        }
    }
}
