using System.Management.Automation;
using MarkovPolytope.Cmdlets.Binding;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet whose input is files.</summary>
public abstract class FileCmdlet : MarkovCmdlet
{
    private protected FileCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    [ResultPath]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    protected override void ProcessRecord() => ForEachFile(Path, LiteralPath, ProcessFile);

    private protected abstract void ProcessFile(string file);
}

/// <summary>Keeps a result's file from being taken as a pattern, by which a[1].aifv would mean a1.aifv.</summary>
file sealed class ResultPathAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        ScriptValues.Unwrap(inputData) switch
        {
            AifvFileResult result => WildcardPattern.Escape(result.DestinationPath),
            object[] items => Array.ConvertAll(items, item => Transform(engineIntrinsics, item)),
            _ => inputData,
        };
}
