using System.Management.Automation;
using System.Management.Automation.Language;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>A problem whose oracle is a script block: <c>param($X, $Type, $AllowedType)</c>.</summary>
internal static class ScriptOracle
{
    public static OracleProblem ProblemOf(int typeCount, ScriptBlock oracle, double[]? bound)
    {
        // The cmdlet that makes the problem has ended by the time the oracle runs, so warnings go out through a script.
        var context = new ReadContext(null, message =>
            ScriptBlock
                .Create("Microsoft.PowerShell.Utility\\Write-Warning $args[0]")
                .Invoke($"The oracle's answer: {message}")
        );
        var states = new StateSchema(MarkovProblem.NumberedTypes(typeCount), context);
        int? parameterCount = oracle.Ast switch
        {
            FunctionDefinitionAst function => (function.Parameters ?? function.Body.ParamBlock?.Parameters)?.Count,
            var block => (block as ScriptBlockAst)?.ParamBlock?.Parameters.Count,
        };
        return new OracleProblem(
            typeCount,
            FindLowest,
            BoxOf(typeCount, bound),
            supportsRestriction: parameterCount >= 3
        );

        MarkovState? FindLowest(double[] x, int type, int[] allowedTypes)
        {
            object[] arguments = [x, type, allowedTypes];
            PSObject[] answers = Invoke(oracle, arguments[..Math.Min(3, parameterCount ?? 3)], type);
            try
            {
                return answers switch
                {
                    [] => null,
                    [var answer] => states.ToState(ScriptValues.ToNode(answer, context), type),
                    _ => throw ChainErrors.InvalidOracleState.With(
                        $"For type {type} it wrote {answers.Length} objects, not one."
                    ),
                };
            }
            catch (MarkovPolytopeException error)
            {
                throw ChainErrors.InvalidOracleState.With(
                    $"The oracle returned an invalid state. {error.Message}",
                    error
                );
            }
        }
    }

    private static PSObject[] Invoke(ScriptBlock oracle, object[] arguments, int type)
    {
        try
        {
            // An answer after an ignored error would be trusted as the lowest state.
            return
            [
                .. oracle
                    .InvokeWithContext(
                        null,
                        [new PSVariable("ErrorActionPreference", ActionPreference.Stop)],
                        arguments
                    )
                    .Where(answer => answer is not null),
            ];
        }
        catch (LoopFlowException error)
        {
            throw CmdletErrors.OracleFailed.With(
                $"The oracle's script block used break or continue outside a loop, for type {type}. Use return.",
                error
            );
        }
        catch (RuntimeException error) when (error is not PipelineStoppedException)
        {
            string line = error.ErrorRecord.InvocationInfo is { ScriptLineNumber: > 0 and int number }
                ? FormattableString.Invariant($", on line {number}")
                : "";
            throw CmdletErrors.OracleFailed.With(
                $"The oracle's script block threw an error for type {type}{line}: {error.ErrorRecord.Exception.Message}",
                error
            );
        }
    }

    private static Box? BoxOf(int typeCount, double[]? bound) =>
        bound switch
        {
            null => null,
            [> 0 and < 1e150 and var radius] => Box.Cube(typeCount, -radius, radius),
            [> -1e150 and var lower, < 1e150 and var upper] when lower < upper => Box.Cube(typeCount, lower, upper),
            _ => throw ChainErrors.InvalidBound.With(
                $"-Bound takes one number r above 0, for −r ≤ x ≤ r, or a lower and a greater upper limit."
            ),
        };
}
