using System.Management.Automation;
using MarkovPolytope.Channels;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.New, "Channel")]
[OutputType(typeof(Channel))]
public sealed class NewChannelCommand : MarkovCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNull]
    [Word]
    public string[] Letter { get; set; } = ["0", "1"];

    [Parameter]
    [ValidateNotNull]
    public object[]? LetterCost { get; set; }

    [Parameter]
    [WholeNumber]
    public int? MaxRun { get; set; }

    [Parameter]
    [Word]
    public string[]? Forbid { get; set; }

    [Parameter]
    [WholeNumber]
    [ValidateCount(1, 2)]
    public int[]? RunLength { get; set; }

    [Parameter]
    [Word]
    public string[]? Balance { get; set; }

    [Parameter]
    [WholeNumber]
    public int? MaxImbalance { get; set; }

    protected override void ProcessRecord() => Attempt(Letter, () =>
        {
            var rules = new ChannelRules
            {
                Letters = LettersOf(Letter),
                LetterCosts = LetterCost?.Select(cost => NumberText.Parse(ScriptValues.TextOf(cost))).ToArray(),
                MaxRun = MaxRun,
                Forbid = Forbid ?? [],
                MinZeros = RunLength?[0],
                MaxZeros = RunLength is [_, int most] ? most : null,
                Balance = Balance is null ? null : LettersOf(Balance),
                MaxImbalance = MaxImbalance,
            };
            WriteObject(Channel.FromRules(rules, Cancellation));
        });

    /// <summary>A list of letters, or one string of them all.</summary>
    private static string LettersOf(string[] given) =>
        given.Length > 1 && Array.FindIndex(given, letter => letter?.Length != 1) is >= 0 and int at
            ? throw ChannelErrors.InvalidLetter.With(
                $"{VisibleText.Quote(given[at] ?? "")} is no letter. A letter is one character, no higher than U+FFFF."
            )
            : string.Concat(given);
}

/// <summary>Keeps a word of digits as it was typed. PowerShell reads 0011 as a number, and would make it "11".</summary>
file sealed class WordAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        ScriptValues.Unwrap(inputData) is object[] items
            ? Array.ConvertAll(items, item => Transform(engineIntrinsics, item))
        : inputData is PSObject { BaseObject: ValueType } typed ? typed.ToString()
        : inputData;
}
