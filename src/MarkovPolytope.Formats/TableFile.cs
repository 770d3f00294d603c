using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Tables;
using MarkovPolytope.Formats.Text;
using MarkovPolytope.Formats.Transitions;

namespace MarkovPolytope.Formats;

/// <summary>How much a sheet looks like something that is read.</summary>
internal enum TableFit
{
    Empty,
    Text,
    Columns,
    Source,
    NamedSource,
    Problem,
}

/// <summary>Tells from its first rows whether a CSV file holds a source, transitions, a matrix or a log, and reads it.</summary>
internal sealed class TableFile
{
    private const string SourceNoun = "a source, with symbols and weights";

    private readonly TextDecoder text;
    private readonly ReadContext context;
    private readonly List<CsvRow> rows;
    private readonly char delimiter;
    private readonly CsvRow? header;
    private readonly MatrixLayout? matrix;
    private readonly bool isOfProbabilities;

    public TableFile(TextDecoder text, ReadContext context)
    {
        (this.text, this.context) = (text, context);
        (rows, delimiter) = CsvRows.Sample(text.Head, context, IsHeader);
        if (
            !context.IsSheet
            && !rows.Exists(row => row.IsData && !row.IsComment)
            && rows.TakeLast(CsvRows.RowsToSample).All(row => row.Width == 1 || row.IsComment)
        )
        {
            // NumPy and R part the cells with a space unless they are told otherwise.
            List<CsvRow> spaced = CsvRows.SampleAt(text.Head, ' ', CsvRows.RowsToSample, context);
            (rows, delimiter) = spaced.Exists(row => row.HasNumber) ? (spaced, ' ') : (rows, delimiter);
        }

        // NumPy writes its header as a comment.
        header = rows.Where(IsHeader).MinBy(row => row.IsComment) ?? HeaderBelowSettings();
        isOfProbabilities =
            header is not null && new TransitionColumns(header.Texts) is { Kind: WeightKind.Probability };
        bool isOwn = header is not null && text.Head.StartsWith(TableWriter.OwnHeader, StringComparison.Ordinal);
        matrix = isOfProbabilities || isOwn || context.Options.IsLog ? null : GuessMatrix();

        bool isMatrix = header is null || (matrix is not null && IsMatrixAfterAll(header, matrix));
        (header, matrix) = isMatrix ? (null, matrix) : (header, (MatrixLayout?)null);
    }

    public TableFit Fit =>
        (
            context.Options.IsLog
                ? LogCsv.FindHeader(text.Head, context) is not null
                : header is not null || matrix is { Fit: >= 0.5, Width: > 2 } or { AreNamed: true } or { Fit: 1 }
        )
            ? TableFit.Problem
        : CsvSource.HasNamedColumns(rows) ? TableFit.NamedSource
        : rows.Count(row => row is { IsData: true, Width: 2 }) > Math.Max(1, rows.Count / 2) ? TableFit.Source
        : rows.Count(row => row.FilledCount > 1) > 1 ? TableFit.Columns
        : rows.Count > 0 ? TableFit.Text
        : TableFit.Empty;

    private string ListedNoun => header is null ? "a transition matrix" : "a transition table";

    private bool IsListed => header is not null || matrix is not null;

    private bool MayBeSource =>
        text.Length is not > Limits.FileBytes
        && delimiter != ' '
        && !context.Options.Normalize
        && matrix is not ({ Kind: WeightKind.Rate } or { IsTransposed: true, Fit: < 1 })
        && (matrix is { Width: 2 } || CsvSource.HasNamedColumns(rows));

    public AifvSource ReadSource()
    {
        if ((header is not null || matrix is { Fit: >= 0.5, Width: > 2 }) && !MayBeSource)
        {
            throw context.Locate(
                FormatErrors.WrongKindOfFile.With(
                    $"The file holds {ListedNoun}, not a source. Import-MarkovProblem reads it."
                ),
                0
            );
        }

        AifvSource source = CsvSource.Read(text.ReadToEnd(), context);
        if (matrix is { Fit: 1 })
        {
            context.Warn($"The file was read as {SourceNoun}. It could also be {ListedNoun}.", 0);
        }

        return source;
    }

    /// <param name="problemOf">Gives the problem that a source stands for.</param>
    public MarkovProblem ReadProblem(Func<AifvSource, MarkovProblem> problemOf)
    {
        if (context.Options.IsLog)
        {
            return LogCsv.Read(text, text.Head, context);
        }

        if (IsListed && !MayBeSource)
        {
            return HasTooManyTransitions()
                ? throw context.Locate(TransitionRows.TooMany(), 0)
                : ReadListed(text, context);
        }

        if (!IsListed)
        {
            RequireSourceShape();
            return problemOf(ReadSourceOrLog());
        }

        string all = text.ReadToEnd();
        bool isSource = FaultOf(() => CsvSource.Read(all, context.Silent())) is null;
        if (isSource && header is not null && !isOfProbabilities)
        {
            context.Warn($"The file was read as {SourceNoun}. If it is {ListedNoun} of counts, give -Normalize.", 0);
            return problemOf(CsvSource.Read(all, context));
        }

        if (isSource && FaultOf(() => RequireSure(ReadListed(new StringReader(all), context.Silent()))) is { } fault)
        {
            context.Warn($"The file was read as {SourceNoun}, since it fails as {ListedNoun}. {fault.Message}", 0);
            return problemOf(CsvSource.Read(all, context));
        }

        if (isSource)
        {
            context.Warn(
                $"The file was read as {ListedNoun}. If it is a source, give it just the header Symbol and Weight.",
                0
            );
        }

        return ReadListed(new StringReader(all), context);
    }

    private bool IsHeader(CsvRow row) =>
        row.FilledCount >= (context.Options.Normalize ? 2 : 3)
        && new TransitionColumns(row.Texts, context.Options.Normalize).IsComplete;

    /// <summary>A file that may be a source is one, if as a table it has a state without rows.</summary>
    private static void RequireSure(ListedProblem problem)
    {
        if (problem.Annotations.RowlessStates is [var first, ..])
        {
            throw first.Fault();
        }
    }

    private static MarkovPolytopeException? FaultOf(Action read)
    {
        try
        {
            read();
            return null;
        }
        catch (MarkovPolytopeException error)
        {
            return error;
        }
    }

    /// <summary>The states of a matrix may be named S, To and N, and the words From and To may stand above one.</summary>
    private static bool IsMatrixAfterAll(CsvRow header, MatrixLayout matrix) =>
        header.FilledCount == 2
            ? matrix is { AreNamed: true, Fit: >= 0.5 }
            : matrix
                is { AreNamed: true, Fit: >= 0.5 }
                    or { IsSquare: true, Fit: 1, Label: < 0, Kind: WeightKind.Probability }
                && !header.Names.Except([.. matrix.Header ?? [], ""]).Any();

    /// <summary>Many rows of a name and a value may stand above a table, and fill the sample.</summary>
    private CsvRow? HeaderBelowSettings() =>
        rows.Count >= CsvRows.RowsToSample
        && rows.TrueForAll(row => row.FilledCount <= 2)
        && !CsvSource.HasNamedColumns(rows)
            ? CsvRows.Of(text.Head, delimiter, context).Take(CsvRows.MostLeadingRows).FirstOrDefault(IsHeader)
            : null;

    /// <summary>A narrow log looks like a source, mostly a faulty one.</summary>
    private AifvSource ReadSourceOrLog()
    {
        CsvRow[] body = [.. rows.Where(row => !row.IsComment)];
        bool repeats =
            body.Length > 2
            && Enumerable
                .Range(0, 2)
                .Any(column => Repeats(body.Select(row => row[column]).Where(cell => !cell.IsBlank)));
        try
        {
            AifvSource source = CsvSource.Read(text.ReadToEnd(), context);
            if (repeats && ColumnNames.Find(body[0].Texts, ["State"]) == 1)
            {
                context.Warn($"The file was read as {SourceNoun}. {TransitionColumns.LogHint}", 0);
            }

            return source;
        }
        catch (MarkovPolytopeException error) when (repeats)
        {
            throw error.Kind.With($"{error.Message} {TransitionColumns.LogHint}");
        }

        static bool Repeats(IEnumerable<Cell> cells) => cells.Distinct().Count() < cells.Count();
    }

    /// <summary>Counting them in the bytes takes a small part of the time and the memory that reading the rows would.</summary>
    private bool HasTooManyTransitions()
    {
        if (matrix is null)
        {
            byte lineEnd = text.Head.Contains('\n', StringComparison.Ordinal) ? (byte)'\n' : (byte)'\r';
            return text.HasMoreThan(Limits.Transitions, piece => piece.Count(lineEnd));
        }

        // Names, costs, totals and notes may have digits too. And "12,5%" would count as two cells.
        long size = matrix.Columns.Length,
            others = size * (matrix.Width - size + 10);
        return size * size > Limits.Transitions
            && (delimiter != ',' || !text.Head.Contains("%\"", StringComparison.Ordinal))
            && text.HasMoreThan(Limits.Transitions + others, CountEntries);
    }

    /// <summary>Counts the cells that have a digit above 0 and end in the piece.</summary>
    private int CountEntries(ReadOnlySpan<byte> piece)
    {
        int count = 0;
        while (
            piece.IndexOfAnyInRange((byte)'1', (byte)'9') is >= 0 and int digit
            && piece[digit..].IndexOf((byte)delimiter) is >= 0 and int rest
        )
        {
            piece = piece[(digit + rest)..];
            count++;
        }

        return count;
    }

    private MatrixLayout? GuessMatrix()
    {
        // Only the number of rows tells a last column of costs that start with zeros, so a wide table is seen further.
        int most = rows.TakeWhile(row => !row.IsData).Count() + CsvRows.RowsToSample;
        bool isWide = rows.Count == most && rows[^1].Cells.Length > CsvRows.RowsToSample - 15;
        most =
            isWide ? Limits.TableColumns
            : rows.Exists(row => row.IsData) ? most
            : CsvRows.RowsToSample;
        List<CsvRow> seen = isWide ? CsvRows.FirstRows(text.Head, delimiter, most, context) : rows;
        bool isCut = !text.HeadIsAll && seen.Count > 0 && seen.Count < most;
        return MatrixLayout.Guess(
            isCut ? seen[..^1] : seen,
            text.HeadIsAll && seen.Count < most,
            context.Options.Normalize
        ) switch
        {
            { IsSquare: true, Fit: 1, Kind: not WeightKind.Probability } weights => weights,
            { Width: 2 } narrow => narrow is { IsSquare: true, HasOnlyShares: true }
            && !CsvSource.HasNamedColumns(rows)
            && (narrow.Fit > 0 || rows[^1][0].Name is not ("0" or "1"))
                ? narrow
                : null,
            { IsSquare: true, Fit: 1 } sure => sure,
            _ when CsvSource.HasNamedColumns(rows) => null,
            { } layout when layout.IsLikely(rows) => layout,
            _ => null,
        };
    }

    /// <summary>A table that is too wide for a source was meant as transitions, and its error should speak of them.</summary>
    private void RequireSourceShape()
    {
        CsvRow[] body = [.. rows.Where(row => row.FilledCount > 1)];
        if (body.Length > 0 && Array.TrueForAll(body, row => row.Width > 2) && !CsvSource.HasNamedColumns(rows))
        {
            CsvRow first = Array.Find(body, TransitionColumns.AreNearlyIn) ?? body[0];
            if (!first.HasNumber)
            {
                new TransitionColumns(first.Texts, context.Options.Normalize).Check(first.Line, context);
            }

            string hint = delimiter == ',' ? " A comma in a name or a number needs quotes." : "";
            throw context.Locate(
                FormatErrors.InvalidTable.With(
                    $"The table has {first.Width} columns and no header, and is no square matrix whose rows sum to 1. {TransitionColumns.Rule} {TransitionColumns.LogHint}{hint}"
                ),
                first.Line
            );
        }
    }

    private ListedProblem ReadListed(TextReader from, ReadContext reading)
    {
        using var reader = new CsvReader(from, delimiter, reading);
        return header is null
            ? MatrixTable.Read(reader, matrix!, reading)
            : TransitionCsv.Read(reader, header, reading);
    }
}
