using System.Management.Automation;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Parsing;

namespace MarkovPolytope.Cmdlets.Commands;

[OutputType(typeof(ParsingProblem))]
public sealed partial class NewMarkovProblemCommand
{
    [Parameter(ParameterSetName = nameof(Weight))]
    [WholeNumber]
    public int WordCount { get; set; } = ParsingDefinition.DefaultWordCount;

    [Parameter(ParameterSetName = nameof(Weight))]
    public SwitchParameter NoEmptyWord { get; set; }

    [Parameter(ParameterSetName = nameof(Weight))]
    public SwitchParameter Tunstall { get; set; }

    internal FamilyParameters Parsing =>
        new([nameof(WordCount), nameof(NoEmptyWord), nameof(Tunstall)], source => new ParsingProblem(
            source,
            WordCount,
            NewParsingCodeCommand.FormOf(NoEmptyWord, Tunstall)
        ));
}
