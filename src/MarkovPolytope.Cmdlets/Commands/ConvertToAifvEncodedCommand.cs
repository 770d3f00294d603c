using System.Collections;
using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Codes;
using MarkovPolytope.Compression;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.ConvertTo, "AifvEncoded")]
[OutputType(typeof(AifvEncoded), typeof(EncodedMessage))]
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

    protected override void ProcessRecord()
    {
        object? input = ScriptValues.Unwrap(InputObject);
        if (input is not IEnumerable message || (input is string && Code.SymbolKind == SymbolKind.Token))
        {
            gathered.Add(input);
            return;
        }

        hasMessage = true;
        Attempt(input, () => WriteObject(
                message switch
                {
                    string text => Code.EncodeText(text),
                    byte[] bytes when Code.SymbolKind != SymbolKind.Token => Code.EncodeBytes(bytes),
                    char[] characters when Code.SymbolKind == SymbolKind.Character => Code.EncodeText(
                        new string(characters)
                    ),
                    _ => Encode([.. message.Cast<object?>().Select(ScriptValues.Unwrap)]),
                }
            ));
    }

    protected override void EndProcessing()
    {
        // An empty array arrives as no input at all.
        if (gathered.Count > 0 || !hasMessage)
        {
            Attempt(gathered, () => WriteObject(Encode(gathered)));
        }
    }

    private static byte ByteOf(object? symbol, int position) =>
        symbol switch
        {
            byte value => value,
            not (string or char) when byte.TryParse(ScriptValues.TextOf(symbol), out byte value) => value,
            _ => throw CodeErrors.SymbolKindMismatch.With(
                $"The code is for bytes, but the symbol at position {position} (counting from 0) is {VisibleText.Quote(ScriptValues.TextOf(symbol))}."
            ),
        };

    private EncodedMessage Encode(List<object?> symbols) =>
        Code.SymbolKind switch
        {
            SymbolKind.Byte => Code.EncodeBytes([.. symbols.Select(ByteOf)]),

            // The two halves of an emoji arrive as separate chars.
            SymbolKind.Character when symbols.TrueForAll(symbol => symbol is char) => Code.EncodeText(
                string.Concat(symbols)
            ),
            _ => Code.EncodeTokens(symbols.Select(ScriptValues.TextOf)),
        };
}
