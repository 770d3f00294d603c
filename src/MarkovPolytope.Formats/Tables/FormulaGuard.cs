namespace MarkovPolytope.Formats.Tables;

/// <summary>
/// An apostrophe before a cell keeps a spreadsheet from running it as a formula; quotes do not. Text that already looks
/// guarded gets one more, so that removing one always gives the text back.
/// </summary>
internal static class FormulaGuard
{
    public const char Mark = '\'';

    public static bool IsNeeded(ReadOnlySpan<char> text) =>
        text.TrimStart(Mark) is var rest
        && (
            rest is ['\t' or '\r' or '\n', ..]
            || rest.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
        );

    public static ReadOnlySpan<char> Removed(ReadOnlySpan<char> text) =>
        text is [Mark, .. var rest] && IsNeeded(rest) ? rest : text;
}
