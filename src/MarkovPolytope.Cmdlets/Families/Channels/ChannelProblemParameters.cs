using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Formats.Families;

namespace MarkovPolytope.Cmdlets.Commands;

[OutputType(typeof(ChannelProblem))]
public sealed partial class NewMarkovProblemCommand
{
    [Parameter(ParameterSetName = nameof(Weight))]
    [ValidateNotNull]
    public object? LetterCost { get; set; }

    [Parameter(ParameterSetName = nameof(Weight))]
    [ValidateNotNull]
    public object? Channel { get; set; }

    [Parameter(ParameterSetName = nameof(Weight))]
    [WholeNumber]
    public int? Delay { get; set; }

    internal FamilyParameters ChannelParameters =>
        new([nameof(LetterCost), nameof(Channel), nameof(Delay), nameof(TreeCount)], ChannelProblemOf);

    private ChannelProblem ChannelProblemOf(AifvSource source)
    {
        Channel? given = ScriptChannels.From(LetterCost, Channel, ContextFor(null), path =>
            ReadFile(FileAt(path), ChannelSchema.Read)
        );
        int? treeCount = MyInvocation.BoundParameters.ContainsKey(nameof(TreeCount)) ? TreeCount : null;
        return new ChannelChoice(given ?? Channels.Channel.Bits, Delay, treeCount).ProblemOf(source);
    }
}
