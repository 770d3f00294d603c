using System.Management.Automation;
using System.Management.Automation.Language;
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
    public string[] Letter { get; set; } = ["0", "1"];

    [Parameter]
    [ValidateNotNull]
    public object[]? LetterCost { get; set; }

    [Parameter]
    [WholeNumber]
    public int? MaxRun { get; set; }

    [Parameter]
    public string[]? Forbid { get; set; }

    [Parameter]
    [WholeNumber]
    [ValidateCount(1, 2)]
    public int[]? RunLength { get; set; }

    [Parameter]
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
                Forbid = AsTyped(Forbid ?? []),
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

    /// <summary>PowerShell reads the list 0011, 0100 as numbers, and passes on 11 and 100. The command's text still has the zeros.</summary>
    private string[] AsTyped(string[] words)
    {
        string statement = PSObject.AsPSObject(MyInvocation).Properties["Statement"]?.Value as string ?? "";
        Ast[] elements =
        [
            .. (
                Parser.ParseInput(statement, out _, out _).Find(node => node is CommandAst, false) as CommandAst
            )?.CommandElements
                ?? Enumerable.Empty<Ast>(),
        ];
        int at = Array.FindIndex(elements, element =>
            element is CommandParameterAst named
            && nameof(Forbid).StartsWith(named.ParameterName, StringComparison.OrdinalIgnoreCase)
        );
        Ast? argument =
            at < 0 ? null : ((CommandParameterAst)elements[at]).Argument ?? elements.ElementAtOrDefault(at + 1);
        ConstantExpressionAst[] typed =
        [
            .. argument?.FindAll(node => node is ConstantExpressionAst, false).Cast<ConstantExpressionAst>() ?? [],
        ];
        return
            typed.Length == words.Length
            && typed.Zip(words).All(pair => LanguagePrimitives.ConvertTo<string>(pair.First.Value) == pair.Second)
            ? Array.ConvertAll(typed, word => word.Value as string ?? word.Extent.Text)
            : words;
    }
}
