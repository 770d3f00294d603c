using System.Collections;
using System.Management.Automation;
using MarkovPolytope.Formats.Text;
using MarkovPolytope.Formats.Transitions;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>Reads text as files do. PowerShell would use the current culture, where '1.6' can be 16.</summary>
internal sealed class InvariantNumberAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        ScriptValues.Unwrap(inputData) switch
        {
            string text => Transformation.Guarded(() => NumberText.Parse(text).ToDouble()),
            IEnumerable items => items.Cast<object?>().Select(item => Transform(engineIntrinsics, item)).ToArray(),
            _ => inputData,
        };
}

/// <summary>Refuses a number with a fractional part, which PowerShell would round: 2.5 to 2, and 3.5 to 4.</summary>
internal sealed class WholeNumberAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        Transformation.Guarded(() => Whole(inputData));

    private static object? Whole(object? value) =>
        ScriptValues.Unwrap(value) switch
        {
            null or int or long or byte or byte[] or int[] or long[] or ushort[] => value,
            IEnumerable items and not (string or IDictionary) => items.Cast<object?>().Select(Whole).ToArray(),
            var single => NumberIn(single) switch
            {
                null => value,
                { Denominator.IsOne: true, Numerator: var whole } => whole.GetBitLength() < 64 ? (long)whole : value,
                _ => throw CmdletErrors.UnsuitableInput.With(
                    $"{VisibleText.Quote(ScriptValues.TextOf(single))} is not a whole number."
                ),
            },
        };

    // PowerShell also converts text such as '0x10', '1.5KB' and '1,000.5', and whatever can become a double.
    private static Fraction? NumberIn(object value) =>
        NumberText.TryParse(ScriptValues.TextOf(value))
        ?? (
            LanguagePrimitives.TryConvertTo(value, out double number) && double.IsFinite(number)
                ? Fraction.FromDouble(number)
                : null
        );
}

/// <summary>Reads a bare number as seconds. PowerShell would take 5 for five ticks, and '5' for five days.</summary>
internal sealed class SecondsAttribute : ArgumentTransformationAttribute
{
    private const double Longest = 1e9;

    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        Transformation.Guarded(() =>
            NumberText.TryParse(ScriptValues.TextOf(inputData)) is { } seconds
                ? TimeSpan.FromSeconds(Math.Clamp(seconds.ToDouble(), -Longest, Longest))
                : inputData
        );
}

/// <summary>Refuses a script block that PowerShell has not run, whose text would otherwise become a file's name.</summary>
internal sealed class EvaluatedPathAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        ScriptValues.Unwrap(inputData) is ScriptBlock
            ? throw new ArgumentTransformationMetadataException(
                "A script block is run for each input from the pipeline, and there is none. Pipe the inputs in."
            )
            : inputData;
}

/// <summary>Rebuilds a code, a problem or an encoded message that has crossed a job or remoting boundary.</summary>
internal sealed class RevivedAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        IsTransition(inputData)
            ? throw new ArgumentTransformationMetadataException(
                "This is one row of a table. Pipe the rows to New-MarkovProblem first, or give the path of the file."
            )
            : Transformation.Guarded(() => Portable.Revive(inputData));

    private static bool IsTransition(object? value) =>
        value is PSObject { BaseObject: PSCustomObject } row
        && new TransitionColumns([.. row.Properties.Select(property => property.Name)]).IsComplete;
}

file static class Transformation
{
    public static object? Guarded(Func<object?> transform)
    {
        try
        {
            return transform();
        }
        catch (MarkovPolytopeException error)
        {
            throw new ArgumentTransformationMetadataException(error.Message, error);
        }
    }
}
