using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.New, "MarkovProblem", DefaultParameterSetName = nameof(Type))]
[OutputType(typeof(ListedProblem), typeof(OracleProblem))]
public sealed partial class NewMarkovProblemCommand : MarkovCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Type))]
    [AllowEmptyCollection]
    public object[]? Type { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Weight))]
    [AllowEmptyCollection]
    public object? Weight { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Oracle))]
    [WholeNumber]
    public int TypeCount { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Oracle))]
    public ScriptBlock? Oracle { get; set; }

    [Parameter(ParameterSetName = nameof(Oracle))]
    [InvariantNumber]
    public double[]? Bound { get; set; }

    protected override void ProcessRecord() => Attempt(Type ?? Weight ?? Oracle, () =>
        {
            ReadContext context = ContextFor(null);
            WriteObject(
                ParameterSetName switch
                {
                    nameof(Oracle) => ScriptOracle.ProblemOf(TypeCount, Oracle!, Bound),
                    nameof(Weight) => FamilyParameters
                        .ChosenBy(this)
                        .ProblemOf(ScriptSources.FromWeight(Weight!, context)),
                    _ => ProblemSchema.ReadTypes(((ListNode)ScriptValues.ToNode(Type, context)).Items, 0, context),
                }
            );
        });
}
