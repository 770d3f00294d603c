using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Parsing;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.New, "ParsingCode", DefaultParameterSetName = nameof(InputObject))]
[Alias("New-AivfCode")]
[OutputType(typeof(ParsingCode))]
public sealed class NewParsingCodeCommand : SourceCmdlet
{
    [Parameter]
    [WholeNumber]
    public int? WordCount { get; set; }

    [Parameter]
    public SwitchParameter NoEmptyWord { get; set; }

    [Parameter]
    public SwitchParameter Tunstall { get; set; }

    /// <summary>Tunstall's tree has no empty word either, so the two switches agree.</summary>
    internal static ParsingForm FormOf(bool noEmptyWord, bool tunstall) =>
        tunstall ? ParsingForm.Tunstall
        : noEmptyWord ? ParsingForm.NoEmptyWord
        : ParsingForm.Aivf;

    private protected override void Design(AifvSource source, MarkovProblem? stated = null)
    {
        var inFile = stated as ParsingProblem;
        int wordCount = WordCount ?? inFile?.WordCount ?? ParsingDefinition.DefaultWordCount;
        bool givesForm = MyInvocation.BoundParameters.Keys.Any(name => name is nameof(NoEmptyWord) or nameof(Tunstall));
        ParsingForm form = givesForm || inFile is null ? FormOf(NoEmptyWord, Tunstall) : inFile.Form;
        WriteCode($"Design a parsing code of {wordCount} words for {source}", options =>
            ParsingCode.Design(source, wordCount, form, options, Cancellation)
        );
    }
}
