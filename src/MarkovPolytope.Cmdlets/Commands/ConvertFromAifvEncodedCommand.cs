using System.Management.Automation;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.ConvertFrom, "AifvEncoded", DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(string), typeof(byte[]), typeof(int))]
public sealed class ConvertFromAifvEncodedCommand : MarkovCmdlet
{
    private readonly List<AifvFrame> frames = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [Revived]
    public EncodedMessage? InputObject { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Bits))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Bytes))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Letters))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Codewords))]
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Frame))]
    [Revived]
    public LosslessCode Code { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true, ParameterSetName = nameof(Frame))]
    [Frame]
    public AifvFrame[]? Frame { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Bits))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Bytes))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Letters))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Codewords))]
    [WholeNumber]
    [ValidateRange(0, int.MaxValue)]
    public int SymbolCount { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Bits))]
    [AllowEmptyString]
    public string? Bits { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Bytes))]
    [AllowEmptyCollection]
    [WholeNumber]
    public byte[]? Bytes { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Letters))]
    [AllowEmptyString]
    public string? Letters { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Codewords))]
    [AllowEmptyCollection]
    [WholeNumber]
    public int[]? Codewords { get; set; }

    [Parameter]
    public SwitchParameter AsNumber { get; set; }

    protected override void ProcessRecord()
    {
        if (ParameterSetName == nameof(Frame))
        {
            frames.AddRange(Frame!);
            return;
        }

        Attempt(InputObject ?? Bits ?? Letters ?? (object?)Bytes ?? Codewords, () => Write(
                ParameterSetName switch
                {
                    nameof(Bits) => Code.ReadBits(Bits!, SymbolCount),
                    nameof(Bytes) => Code.ReadBytes(Bytes, SymbolCount),
                    nameof(Letters) => Code.ReadLetters(Letters!, SymbolCount),
                    nameof(Codewords) => Code.ReadCodewords(Codewords, SymbolCount),
                    _ => InputObject!,
                }
            ));
    }

    protected override void EndProcessing()
    {
        if (ParameterSetName == nameof(Frame))
        {
            Attempt(frames, () =>
            {
                List<string> warnings = [];
                EncodedMessage message = WithProgress(
                    "Put the frames together",
                    () => ($"{frames.Count:N0} frames", -1),
                    () => Code.FromFrames(frames, warnings.Add, Cancellation)
                );
                warnings.ForEach(WriteWarning);
                Write(message);
            });
        }
    }

    private void Write(EncodedMessage message) => ScriptMessages.WriteDecoded(this, message, AsNumber);
}
