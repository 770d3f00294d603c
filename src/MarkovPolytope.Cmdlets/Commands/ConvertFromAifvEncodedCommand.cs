using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Compression;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.ConvertFrom, "AifvEncoded", DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(string), typeof(byte[]))]
public sealed class ConvertFromAifvEncodedCommand : MarkovCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [Revived]
    public AifvEncoded? InputObject { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Bits))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Bytes))]
    [Revived]
    public AifvCode Code { get; set; } = null!;

    [Parameter(Mandatory = true, ParameterSetName = nameof(Bits))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Bytes))]
    [ValidateRange(0, int.MaxValue)]
    public int SymbolCount { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Bits))]
    [AllowEmptyString]
    public string? Bits { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Bytes))]
    [AllowEmptyCollection]
    public byte[]? Bytes { get; set; }

    protected override void ProcessRecord() => Attempt(InputObject ?? (object?)Bits ?? Bytes, () =>
        {
            AifvEncoded encoded = InputObject
                ?? (
                    Bits is null
                        ? AifvEncoded.FromEncodedBytes(Code, Bytes, SymbolCount)
                        : AifvEncoded.FromEncodedBits(Code, Bits, SymbolCount)
                );
            SymbolKind kind = encoded.Code.SymbolKind;

            // Bytes go out as one array: one at a time they take seconds for each megabyte.
            WriteObject(
                kind == SymbolKind.Byte ? encoded.DecodeBytes()
                    : kind == SymbolKind.Character ? encoded.DecodeText()
                    : encoded.DecodeTokens(),
                enumerateCollection: kind == SymbolKind.Token
            );
        });
}
