using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Channels;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Formats.Families;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.New, "ChannelCode", DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(ChannelCode))]
public sealed class NewChannelCodeCommand : SourceCmdlet
{
    private Channel? given;

    [Parameter]
    [ValidateNotNull]
    public object? LetterCost { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Channel { get; set; }

    [Parameter]
    [WholeNumber]
    public int? Delay { get; set; }

    [Parameter]
    [WholeNumber]
    public int? TreeCount { get; set; }

    private protected override void Design(AifvSource source, MarkovProblem? stated = null)
    {
        var inFile = stated as ChannelProblem;
        given ??= ScriptChannels.From(LetterCost, Channel, ContextFor(null), path =>
            ReadFile(FileAt(path), ChannelSchema.Read)
        );
        Channel channel = given ?? inFile?.Channel ?? Channels.Channel.Bits;
        ChannelChoice choice =
            Delay is null && TreeCount is null
                ? new(channel, inFile?.Delay, inFile?.TreeLimit)
                : new(channel, Delay, TreeCount);
        WriteCode($"Design a channel code for {source}", options =>
            ChannelCode.Design(choice.ProblemOf(source), options, Cancellation)
        );
    }
}
