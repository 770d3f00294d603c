using System.Management.Automation;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet whose input is files.</summary>
public abstract class FileCmdlet : MarkovCmdlet
{
    private protected FileCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    protected override void ProcessRecord() => ForEachFile(Path, LiteralPath, ProcessFile);

    private protected abstract void ProcessFile(string file);
}
