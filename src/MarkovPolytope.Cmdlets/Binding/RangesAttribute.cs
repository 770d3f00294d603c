using System.Globalization;
using System.Management.Automation;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>Reads 0..7 as a range. As an argument without brackets, PowerShell passes it on as text.</summary>
internal sealed class RangesAttribute : ArgumentTransformationAttribute
{
    private const int Longest = 10_000_000;

    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        ScriptValues.Unwrap(inputData) switch
        {
            string => Expanded(inputData).ToArray(),
            object?[] items => items.SelectMany(Expanded).ToArray(),
            _ => inputData,
        };

    private static IEnumerable<object?> Expanded(object? item) =>
        ScriptValues.Unwrap(item) switch
        {
            object?[] items => items.SelectMany(Expanded),
            string text when Array.ConvertAll(text.Split(".."), WholeIn) is [{ } first, { } last] => Math.Abs(
                (long)last - first
            ) < Longest
                ? Enumerable.Range(Math.Min(first, last), Math.Abs(last - first) + 1).Cast<object?>()
                : throw new ArgumentTransformationMetadataException(
                    $"The range {text} has more than {Longest:N0} numbers."
                ),
            _ => [item],
        };

    private static int? WholeIn(string text) =>
        int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int whole) ? whole : null;
}
