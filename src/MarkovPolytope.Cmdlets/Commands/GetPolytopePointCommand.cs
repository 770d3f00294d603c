using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.Get, "PolytopePoint")]
[OutputType(typeof(EnvelopePoint))]
public sealed class GetPolytopePointCommand : PointCmdlet
{
    [Parameter]
    public object[]? AllowedType { get; set; }

    protected override void ProcessRecord() =>
        Attempt(Problem, () =>
            WriteObject(Polytope.PointAt(Problem, X, AllowedType?.Select(TypeOf).ToArray(), Cancellation))
        );

    private int TypeOf(object? type)
    {
        string text = ScriptValues.TextOf(type);
        return ScriptValues.Unwrap(type) is string && Problem.TypeNames.ToList().IndexOf(text) is >= 0 and int named
                ? named
            : int.TryParse(text, out int index) ? index
            : throw ChainErrors.UnknownType.With(
                $"There is no type {VisibleText.Quote(text)}. The types are {VisibleText.Quote(string.Join(", ", Problem.TypeNames))}."
            );
    }
}
