using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.New, "AifvCode", DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(AifvCode))]
public sealed class NewAifvCodeCommand : SourceCmdlet
{
    [Parameter]
    [WholeNumber]
    public int? TreeCount { get; set; }

    [Parameter]
    [WholeNumber]
    public int? MaxLength { get; set; }

    [Parameter]
    [WholeNumber]
    public int? EscapeBits { get; set; }

    [Parameter]
    public object? EscapeWeight { get; set; }

    [Parameter]
    public SwitchParameter SignedEscape { get; set; }

    [Parameter]
    [WholeNumber]
    public int? MaxSymbolCount { get; set; }

    [Parameter]
    [AllowEmptyCollection]
    [InvariantNumber]
    public double[]? InitialX { get; set; }

    private protected override void Design(AifvSource source, MarkovProblem? stated = null)
    {
        var given = stated as AifvProblem ?? new AifvProblem(source, TreeDefinition.DefaultTreeCount);

        // The limit comes last, since an escape can take the place of many symbols.
        AifvProblem problem = WithEscape(given.With(TreeCount ?? given.TreeLimit, null))
            .With(TreeCount ?? given.TreeLimit, MaxLength ?? given.MaxLength);
        WriteCode($"Design an AIFV-{problem.TypeCount} code for {problem.Subject}", options =>
            AifvCode.Solve(problem, options with { InitialX = InitialX }, Cancellation)
        );
    }

    private AifvProblem WithEscape(AifvProblem problem)
    {
        bool? isSigned = MyInvocation.BoundParameters.ContainsKey(nameof(SignedEscape)) ? SignedEscape.IsPresent : null;
        if (EscapeBits is null && EscapeWeight is null && isSigned is null && MaxSymbolCount is null)
        {
            return problem;
        }

        int bits = EscapeBits
            ?? problem.Escape?.Bits
            ?? throw CodeErrors.InvalidEscape.With(
                $"-EscapeWeight, -SignedEscape and -MaxSymbolCount describe an escape, so they need -EscapeBits."
            );
        Fraction? weight = EscapeWeight is null
            ? problem.Escape?.Weight
            : NumberText.TryParse(ScriptValues.TextOf(EscapeWeight))
                ?? throw CodeErrors.InvalidWeight.With(
                    $"The weight of the escape, {VisibleText.Quote(ScriptValues.TextOf(EscapeWeight))}, is not a number."
                );
        problem = problem.WithEscape(bits, weight, isSigned ?? problem.Escape?.IsSigned, MaxSymbolCount);
        if (problem.Escape is null)
        {
            WriteWarning($"Every value of {bits} bits has a codeword of its own, so the code has no escape.");
        }

        return problem;
    }
}
