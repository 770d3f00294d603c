using System.Collections;
using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Codes;
using MarkovPolytope.Compression;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.ConvertTo, "AifvEncoded")]
[OutputType(typeof(AifvEncoded), typeof(EncodedMessage), typeof(AifvFrame))]
public sealed class ConvertToAifvEncodedCommand : MarkovCmdlet
{
    private readonly List<object?> gathered = [];
    private bool hasMessage;

    [Parameter(Mandatory = true, Position = 0)]
    [Revived]
    public LosslessCode Code { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [AllowEmptyCollection]
    [AllowEmptyString]
    public object InputObject { get; set; } = "";

    [Parameter]
    [WholeNumber]
    public int? FrameLength { get; set; }

    protected override void ProcessRecord()
    {
        object? input = ScriptValues.Unwrap(InputObject);
        if (input is not IEnumerable message || (input is string && Code.SymbolKind == SymbolKind.Token))
        {
            gathered.Add(input);
            return;
        }

        hasMessage = true;
        Attempt(input, () => Write(
                message switch
                {
                    string text => Code.EncodeText(text),
                    byte[] bytes when Code.SymbolKind != SymbolKind.Token => Code.EncodeBytes(bytes),
                    char[] characters when Code.SymbolKind == SymbolKind.Character => Code.EncodeText(
                        new string(characters)
                    ),
                    int[] numbers when Code.SymbolKind != SymbolKind.Byte && Code.Source.Values.AreNumbers =>
                        Code.EncodeNumbers(numbers),
                    _ => ScriptMessages.Encode(Code, [.. message.Cast<object?>().Select(ScriptValues.Unwrap)]),
                }
            ));
    }

    protected override void EndProcessing()
    {
        // An empty array arrives as no input at all.
        if (gathered.Count > 0 || !hasMessage)
        {
            Attempt(gathered, () => Write(ScriptMessages.Encode(Code, gathered)));
        }
    }

    private void Write(EncodedMessage message) =>
        WriteObject(
            FrameLength is { } length
                ? WithProgress(
                    "Cut the message into frames",
                    () => ($"{message.SymbolCount:N0} symbols", -1),
                    () => Code.ToFrames(message, length, Cancellation)
                )
                : message,
            enumerateCollection: FrameLength is not null
        );
}
