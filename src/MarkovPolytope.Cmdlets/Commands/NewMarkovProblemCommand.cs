using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.New, "MarkovProblem", DefaultParameterSetName = nameof(Type))]
[OutputType(typeof(ListedProblem), typeof(OracleProblem))]
public sealed partial class NewMarkovProblemCommand : MarkovCmdlet, ITableParameters
{
    private PipedTable? table;
    private bool hasFailed;
    private bool hasGivenCode;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Type))]
    [AllowEmptyCollection]
    public object[]? Type { get; set; }

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [AllowNull]
    [AllowEmptyString]
    [AllowEmptyCollection]
    public object? InputObject { get; set; }

    [Parameter(ParameterSetName = nameof(InputObject))]
    public SwitchParameter Normalize { get; set; }

    [Parameter(ParameterSetName = nameof(InputObject))]
    [ValidateNotNullOrEmpty]
    public string? StateColumn { get; set; }

    [Parameter(ParameterSetName = nameof(InputObject))]
    [ValidateNotNullOrEmpty]
    public string[]? GroupBy { get; set; }

    [Parameter(ParameterSetName = nameof(InputObject))]
    [ValidateNotNullOrEmpty]
    public string[]? OrderBy { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Sequence))]
    [AllowNull]
    [AllowEmptyCollection]
    public object?[]? Sequence { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Weight))]
    [AllowEmptyCollection]
    public object? Weight { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Oracle))]
    [WholeNumber]
    public int TypeCount { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Oracle))]
    public object? Oracle { get; set; }

    [Parameter(ParameterSetName = nameof(Oracle))]
    [InvariantNumber]
    public double[]? Bound { get; set; }

    private PipedTable Table => table ??= new PipedTable(ContextFor(null));

    private object? Definition => Type ?? Sequence ?? Weight ?? Oracle;

    protected override void ProcessRecord()
    {
        if (Definition is not null)
        {
            Attempt(Definition, () => WriteObject(Defined(ContextFor(null))));
        }
        else if (Portable.IsCode(InputObject))
        {
            hasGivenCode = true;
            Attempt(InputObject, () =>
            {
                var code = (LosslessCode)ScriptValues.Unwrap(Portable.Revive(InputObject))!;
                WriteObject(CodeFamily.Of(code).ProblemOf(code));
            });
        }
        else if (!hasFailed)
        {
            // The rows make one problem, so the first bad one ends it with one error.
            hasFailed = !Attempt(InputObject, () => Table.Add(InputObject));
        }
    }

    protected override void EndProcessing()
    {
        if (Definition is null && !hasFailed && (table is not null || !hasGivenCode))
        {
            Attempt(null, () => WriteObject(Table.Build()));
        }
    }

    private MarkovProblem Defined(ReadContext context) =>
        ParameterSetName switch
        {
            nameof(Oracle) => ScriptOracle.ProblemOf(TypeCount, Oracle!, Bound),
            nameof(Sequence) => PipedTable.FromSequence(Sequence!, context),
            nameof(Weight) => FamilyParameters.ChosenBy(this).ProblemOf(ScriptSources.FromWeight(Weight!, context)),
            _ => ProblemSchema.ReadTypes(ScriptValues.ToNode(Type, context), context),
        };
}
