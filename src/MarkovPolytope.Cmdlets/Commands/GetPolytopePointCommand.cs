using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.Get, "PolytopePoint", DefaultParameterSetName = nameof(Problem))]
[OutputType(typeof(EnvelopePoint))]
public sealed class GetPolytopePointCommand : PointCmdlet
{
    [Parameter]
    public object[]? AllowedType { get; set; }

    private protected override object Look(MarkovProblem problem, double[] x) =>
        Polytope.PointAt(problem, x, AllowedType?.Select(type => TypeOf(problem, type)).ToArray(), Cancellation);

    private static int TypeOf(MarkovProblem problem, object? type)
    {
        string text = ScriptValues.TextOf(type);
        return ScriptValues.Unwrap(type) is string && problem.TypeNames.ToList().IndexOf(text) is >= 0 and int named
                ? named
            : int.TryParse(text, out int index) ? index
            : throw ChainErrors.UnknownType.With(
                $"There is no type {VisibleText.Quote(text)}. The types are {VisibleText.Quote(string.Join(", ", problem.TypeNames))}."
            );
    }
}
