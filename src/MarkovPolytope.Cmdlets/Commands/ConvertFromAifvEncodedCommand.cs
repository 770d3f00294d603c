using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.ConvertFrom, "AifvEncoded", DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(string), typeof(byte[]))]
public sealed class ConvertFromAifvEncodedCommand : MarkovCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [Revived]
    public EncodedMessage? InputObject { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Bits))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Bytes))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Letters))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Codewords))]
    [Revived]
    public LosslessCode Code { get; set; } = null!;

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

    protected override void ProcessRecord() =>
        Attempt(InputObject ?? Bits ?? Letters ?? (object?)Bytes ?? Codewords, () =>
        {
            EncodedMessage encoded = ParameterSetName switch
            {
                nameof(Bits) => Code.ReadBits(Bits!, SymbolCount),
                nameof(Bytes) => Code.ReadBytes(Bytes, SymbolCount),
                nameof(Letters) => Code.ReadLetters(Letters!, SymbolCount),
                nameof(Codewords) => Code.ReadCodewords(Codewords, SymbolCount),
                _ => InputObject!,
            };
            SymbolKind kind = encoded.Source.SymbolKind;

            // Bytes go out as one array: one at a time they take seconds for each megabyte.
            WriteObject(
                kind == SymbolKind.Byte ? encoded.DecodeBytes()
                    : kind == SymbolKind.Character ? encoded.DecodeText()
                    : encoded.DecodeTokens(),
                enumerateCollection: kind == SymbolKind.Token
            );
        });
}
