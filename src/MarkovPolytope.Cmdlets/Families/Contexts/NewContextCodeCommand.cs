using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Codes;
using MarkovPolytope.Contexts;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Families;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.New, "ContextCode", DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(ContextCode))]
public sealed class NewContextCodeCommand : SourceCmdlet
{
    private static readonly ContextOptions Usual = new();

    private bool hasPipedProblem;
    private bool hasOtherInput;

    [Parameter(Mandatory = true, ParameterSetName = nameof(Sequence))]
    [AllowEmptyString]
    public object[]? Sequence { get; set; }

    [Parameter]
    [WholeNumber]
    public int? TreeCount { get; set; }

    [Parameter]
    [WholeNumber]
    public int? Order { get; set; }

    [Parameter]
    [WholeNumber]
    public int? ContextCount { get; set; }

    [Parameter]
    public SwitchParameter AllPairs { get; set; }

    private ContextOptions Options =>
        new()
        {
            Order = Order ?? Usual.Order,
            ContextCount = ContextCount ?? Usual.ContextCount,
            AllPairs = AllPairs,
        };

    protected override void ProcessRecord()
    {
        if (Sequence is not null)
        {
            Attempt(Sequence, () => Learn(() => SourceOf([.. Sequence.Select(ScriptValues.Unwrap)])));
        }

        InputObject = InputObject is null ? null : Array.FindAll(InputObject, item => !TryDesignForProblem(item));
        hasOtherInput |= InputObject is [_, ..];
        base.ProcessRecord();
    }

    protected override void EndProcessing()
    {
        if (hasOtherInput || !hasPipedProblem)
        {
            base.EndProcessing();
        }
    }

    private protected override void Design(AifvSource source, MarkovProblem? stated = null) =>
        DesignForGiven(ContextSource.WithoutMemory(source), null);

    private protected override void DesignForText(string text) =>
        Learn(() => ContextSource.FromText(text, Options, Cancellation));

    private protected override void DesignForSample(string file)
    {
        ReadContext context = ContextFor(file);
        DesignFor(
            StreamFile(file, $"Find the contexts of {VisibleText.Escape(file)}", sample =>
                context.At(0, null, () =>
                    ContextSource.FromSample(sample, SampleType, BigEndian, Options, Cancellation)
                )
            ),
            null
        );
    }

    private protected override void DesignForFile(string file) =>
        DesignForProblem(ReadFile(file, Files.ReadProblem), ContextFor(file));

    private ContextSource SourceOf(object?[] sample) =>
        Array.TrueForAll(sample, symbol => symbol is byte)
            ? ContextSource.FromBytes([.. sample.Cast<byte>()], Options, Cancellation)
        : Array.TrueForAll(sample, symbol =>
            symbol is int or long or short or ushort && SymbolValues.NumberIn(ScriptValues.TextOf(symbol)) is not null
        )
            ? ContextSource.FromNumbers([.. sample.Select(Convert.ToInt32)], Options, Cancellation)
        : ContextSource.FromTokens(sample.Select(ScriptValues.TextOf), Options, Cancellation);

    private bool TryDesignForProblem(PSObject? item)
    {
        bool isProblem =
            item?.TypeNames.Any(name => name.EndsWith(typeof(MarkovProblem).FullName!, StringComparison.Ordinal))
            == true;
        if (isProblem)
        {
            hasPipedProblem = true;
            Attempt(item, () =>
                DesignForProblem((MarkovProblem)ScriptValues.Unwrap(Portable.Revive(item))!, ContextFor(null))
            );
        }

        return isProblem;
    }

    private void DesignForProblem(MarkovProblem problem, ReadContext context) =>
        DesignForGiven(context.At(0, null, () => problem switch
                {
                    ContextProblem own => own.Source,
                    ListedProblem chain => ContextSource.FromChain(chain),
                    _ => ContextSource.WithoutMemory(
                        CodeFamily.Of(problem)?.SourceOf(problem)
                            ?? throw CmdletErrors.UnsuitableInput.With(
                                $"A problem with an oracle of your own is no source. Give a chain with listed states."
                            )
                    ),
                }), (problem as ContextProblem)?.TreeCount);

    private void Learn(Func<ContextSource> learn) =>
        DesignFor(WithProgress("Find the contexts", () => ("Merging those that predict alike", -1), learn), null);

    private void DesignForGiven(ContextSource source, int? statedTreeCount)
    {
        if (
            (Order ?? source.Order) != source.Order
            || ContextCount < source.Contexts.Count
            || (AllPairs && source.UnseenPairCount > 0)
        )
        {
            throw ContextErrors.InvalidContextOption.With(
                $"-Order, -ContextCount and -AllPairs shape a source that is learnt from -SamplePath, -Text or -Sequence. This one is given whole: {source}, of order {source.Order}."
            );
        }

        DesignFor(source, statedTreeCount);
    }

    private void DesignFor(ContextSource source, int? statedTreeCount) =>
        WriteCode($"Design a context code for {source}", options =>
            ContextCode.Design(
                new(source, TreeCount ?? statedTreeCount ?? ContextProblem.DefaultTreeCount),
                options,
                Cancellation
            )
        );
}
