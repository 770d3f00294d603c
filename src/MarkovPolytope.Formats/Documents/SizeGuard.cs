namespace MarkovPolytope.Formats.Documents;

/// <summary>Stops a document that is nested too deeply or has too many values, while it is being read.</summary>
internal sealed class SizeGuard(ReadContext context)
{
    private const int CallsBetweenReports = 256;

    private int callCount;

    public long Count { get; private set; }

    /// <summary>Long text counts as several values, since each alias of it is read again.</summary>
    public static int ValuesIn(string text) => 1 + (text.Length / 32);

    public void Add(long values, int depth, int line)
    {
        if (++callCount % CallsBetweenReports == 0)
        {
            context.Report();
        }

        if (depth > Limits.Nesting)
        {
            throw context.Locate(
                FormatErrors.InputTooLarge.With($"Lists and maps are nested more than {Limits.Nesting} deep."),
                line
            );
        }

        if ((Count += values) > Limits.Values)
        {
            throw context.Locate(
                FormatErrors.InputTooLarge.With(
                    $"There are more than {Limits.Values:N0} values, counting what aliases stand for."
                ),
                line
            );
        }
    }
}
