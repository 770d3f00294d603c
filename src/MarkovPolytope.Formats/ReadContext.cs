namespace MarkovPolytope.Formats;

/// <summary>Where input comes from, where warnings about it go, and when to stop reading it.</summary>
/// <param name="file">The file's name for messages; null for input from a script.</param>
/// <param name="warn">Takes a warning.</param>
/// <param name="cancellation">Stops a long read.</param>
internal sealed class ReadContext(string? file, Action<string> warn, CancellationToken cancellation = default)
{
    private const int MostWarnings = 10;

    private int warningCount;
    private (long Done, long? Total) position;

    public string? File => file;

    /// <summary>The extension of the file's name in capitals, without that of gzip; null for input from a script.</summary>
    public string? Extension =>
        Path.GetExtension(file?.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) == true ? file[..^3] : file)
            ?.ToUpperInvariant();

    public TableOptions Options { get; init; } = TableOptions.None;

    /// <summary>Whether the text is a workbook's sheet, which has commas, and rows in place of lines.</summary>
    public bool IsSheet { get; private init; }

    public CancellationToken Cancellation => cancellation;

    /// <summary>Is told, on the reading thread, the bytes read so far and the size of the file if it is known.</summary>
    public Action<long, long?>? Progress { get; init; }

    /// <summary>Marks a point of a long read at which it may be shown, or stopped.</summary>
    public void Report(long done, long? total)
    {
        cancellation.ThrowIfCancellationRequested();
        position = (done, total);
        Progress?.Invoke(done, total);
    }

    /// <summary>Marks such a point in the work that follows the last byte.</summary>
    public void Report() => Report(position.Done, position.Total);

    /// <summary>The same input without its warnings, for trying whether it can be read in some way.</summary>
    public ReadContext Silent() => new(file, _ => { }, cancellation) { Options = Options, IsSheet = IsSheet };

    /// <summary>Just the file's name, for errors that are worded after the reading has ended.</summary>
    public ReadContext Detached() => new(file, _ => { }) { IsSheet = IsSheet };

    public ReadContext InSheet(string name) =>
        new($"{file}, sheet {VisibleText.Quote(name)}", warn, cancellation)
        {
            Options = Options,
            Progress = Progress,
            IsSheet = true,
        };

    /// <summary>The error, after the file, the line if it is above 0, and a part such as "type 2".</summary>
    public MarkovPolytopeException Locate(MarkovPolytopeException error, int line, string? part = null) =>
        PlaceOf(line, part) is { Length: > 0 } place && !(place == file && NamesFile(error)) ? error.At(place) : error;

    /// <summary>Runs a step whose errors do not yet name their place.</summary>
    public T At<T>(int line, string? part, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (MarkovPolytopeException error)
        {
            throw Locate(error, line, part);
        }
    }

    /// <summary>Whether a warning would still be shown, and so is worth wording.</summary>
    public bool TakesWarnings => warningCount < MostWarnings;

    public void Warn(string message, int line, string? part = null)
    {
        if (++warningCount <= MostWarnings)
        {
            string place = PlaceOf(line, part);
            string last = warningCount == MostWarnings ? " Further warnings about this input are left out." : "";
            warn($"{(place.Length > 0 ? place + ": " : "")}{message}{last}");
        }
    }

    public string PlaceOf(int line, string? part = null)
    {
        string? number =
            line > 0 ? FormattableString.Invariant($"{(file is null || IsSheet ? "row" : "line")} {line}") : null;
        string place = string.Join(", ", new[] { file, number, part }.OfType<string>());
        return file is null && place.Length > 0 ? char.ToUpperInvariant(place[0]) + place[1..] : place;
    }

    private bool NamesFile(MarkovPolytopeException error) =>
        error.Message.StartsWith($"{file}, ", StringComparison.Ordinal);
}
