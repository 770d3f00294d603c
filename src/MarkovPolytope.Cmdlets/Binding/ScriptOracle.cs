using System.Management.Automation;
using System.Management.Automation.Language;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>An oracle that is a script block: <c>param($X, $Type, $AllowedType)</c>.</summary>
internal sealed class ScriptOracle(int typeCount, ScriptBlock script) : IStateOracle<double>
{
    // The block is called once for each type, with a copy of x, so a query costs m².
    private const int MaxTypeCount = 4_096;

    private readonly IReadOnlyList<string> typeNames = typeCount is >= 1 and <= MaxTypeCount
        ? MarkovProblem.NumberedTypes(typeCount)
        : throw ChainErrors.TypeCountOutOfRange.With(
            $"A script-block oracle needs from 1 to {MaxTypeCount:N0} types, not {typeCount:N0}."
        );

    private readonly int? parameterCount = script.Ast switch
    {
        FunctionDefinitionAst function => (function.Parameters ?? function.Body.ParamBlock?.Parameters)?.Count,
        var block => (block as ScriptBlockAst)?.ParamBlock?.Parameters.Count,
    };

    /// <param name="typeCount">m.</param>
    /// <param name="oracle">A script block, or an object whose class implements the oracle interface.</param>
    /// <param name="bound">A radius, or a lower and an upper limit.</param>
    public static OracleProblem ProblemOf(int typeCount, object oracle, double[]? bound)
    {
        IStateOracle<double> finder = (oracle is PSObject wrapped ? wrapped.BaseObject : oracle) switch
        {
            ScriptBlock block => new ScriptOracle(typeCount, block),
            IStateOracle<double> compiled => compiled,
            var other => throw CmdletErrors.UnsuitableInput.With(
                $"-Oracle takes a script block or an IStateOracle[double], not a {other.GetType().Name}."
            ),
        };
        return new OracleProblem(typeCount, finder)
        {
            Bound = LimitsOf(bound),
            GuessesBox = finder is not ScriptOracle,
            IgnoresRestriction = finder is ScriptOracle { parameterCount: not >= 3 },
            IsInterruption = error => error is PipelineStoppedException,
        };
    }

    public OracleAnswer<double>[] FindLowest(OracleQuery<double> query)
    {
        // The cmdlet that made the problem has ended by now, so warnings go out through a script.
        var context = new ReadContext(null, message =>
            ScriptBlock
                .Create("Microsoft.PowerShell.Utility\\Write-Warning $args[0]")
                .Invoke($"The oracle's answer: {message}")
        );
        var states = new StateSchema(typeNames, context);
        int[] allowed = [.. Enumerable.Range(0, typeCount).Where(query.Allows)];
        return [.. Enumerable.Range(0, typeCount).Select(type => query.AnswerWith(LowestOf(type)))];

        MarkovState? LowestOf(int type)
        {
            query.Cancellation.ThrowIfCancellationRequested();
            object[] arguments = [query.X.Clone(), type, allowed.Clone()];
            PSObject[] answers = Invoke(script, arguments[..Math.Min(3, parameterCount ?? 3)], type);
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
                throw OracleFault.InvalidState(error.Message, error);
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
            throw ChainErrors.OracleFailed.With(
                $"The oracle's script block used break or continue outside a loop, for type {type}. Use return.",
                error
            );
        }
        catch (RuntimeException error) when (error is not PipelineStoppedException)
        {
            string line = error.ErrorRecord.InvocationInfo is { ScriptLineNumber: > 0 and int number }
                ? FormattableString.Invariant($", on line {number}")
                : "";
            throw ChainErrors.OracleFailed.With(
                $"The oracle's script block threw an error for type {type}{line}: {error.ErrorRecord.Exception.Message}",
                error
            );
        }
    }

    private static (double, double)? LimitsOf(double[]? bound) =>
        bound switch
        {
            null => null,
            [> 0 and var radius] => (-radius, radius),
            [var lower, var upper] => (lower, upper),
            _ => throw ChainErrors.InvalidBound.With(
                $"-Bound takes one number r above 0, for −r ≤ x ≤ r, or a lower and a greater upper limit."
            ),
        };
}
