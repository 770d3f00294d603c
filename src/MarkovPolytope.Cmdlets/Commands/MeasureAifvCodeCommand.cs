using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "AifvCode", DefaultParameterSetName = nameof(SamplePath))]
[OutputType(typeof(CodeMeasurement))]
public sealed class MeasureAifvCodeCommand : MarkovCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Revived]
    public LosslessCode Code { get; set; } = null!;

    [Parameter(
        Mandatory = true,
        Position = 1,
        ValueFromPipelineByPropertyName = true,
        ParameterSetName = nameof(SamplePath)
    )]
    [SupportsWildcards]
    public string[]? SamplePath { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralSamplePath))]
    [Alias("PSPath")]
    public string[]? LiteralSamplePath { get; set; }

    [Parameter(ParameterSetName = nameof(SamplePath))]
    [Parameter(ParameterSetName = nameof(LiteralSamplePath))]
    public SampleType? SampleType { get; set; }

    [Parameter(ParameterSetName = nameof(SamplePath))]
    [Parameter(ParameterSetName = nameof(LiteralSamplePath))]
    public SwitchParameter BigEndian { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Sample))]
    public object[]? Sample { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Text))]
    public string? Text { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Weight))]
    public object? Weight { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    public string[]? LiteralPath { get; set; }

    [Parameter(ParameterSetName = nameof(Path))]
    [Parameter(ParameterSetName = nameof(LiteralPath))]
    [ValidateNotNullOrEmpty]
    public string? Sheet { get; set; }

    private protected override TableOptions TableOptions => new() { Sheet = Sheet };

    protected override void ProcessRecord()
    {
        if ((Sample ?? Text ?? Weight) is { } data)
        {
            Attempt(data, () => Write(
                    Sample is not null ? MeasureSymbols(Sample)
                    : Text is not null ? Code.MeasureText(Text)
                    : Code.MeasureWeights(ScriptSources.FromWeight(data, ContextFor(null)))
                ));
        }

        ForEachFile(SamplePath, LiteralSamplePath, file => Write(MeasureFile(file)));
        ForEachFile(Path, LiteralPath, file => Write(Code.MeasureWeights(ReadFile(file, Files.ReadSource).Source)));
    }

    private CodeMeasurement MeasureSymbols(object[] symbols) =>
        Code.SymbolKind == SymbolKind.Byte
            ? Code.MeasureSample(
                new MemoryStream([.. symbols.Select(ScriptValues.Unwrap).Select(ScriptMessages.ByteOf)])
            )
            : Code.MeasureTokens(symbols.Select(ScriptValues.TextOf));

    private CodeMeasurement MeasureFile(string file)
    {
        if (Code.SymbolKind == SymbolKind.Character && !Code.Source.IsNumeric && SampleType is null)
        {
            return Code.MeasureText(ReadFile(file, TextDecoder.Read));
        }

        bool? isBigEndian = MyInvocation.BoundParameters.ContainsKey(nameof(BigEndian)) ? BigEndian.IsPresent : null;
        ReadContext context = ContextFor(file);
        return StreamFile(file, $"Encode {VisibleText.Escape(file)}", sample =>
            context.At(0, null, () => Code.MeasureSample(sample, SampleType, isBigEndian))
        );
    }

    private void Write(CodeMeasurement result)
    {
        if (!result.CanEncode)
        {
            WriteWarning(
                "The code cannot encode some of the data, and the cost is that of the rest. See UnknownSymbols."
            );
        }

        WriteObject(result);
    }
}
