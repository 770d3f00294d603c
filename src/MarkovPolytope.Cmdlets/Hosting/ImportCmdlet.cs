using System.Management.Automation;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet that loads one object from each file.</summary>
public abstract class ImportCmdlet : MarkovCmdlet
{
    private protected ImportCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    protected override void ProcessRecord() => ForEachFile(Path, LiteralPath, file => WriteObject(Import(file)));

    private protected abstract object Import(string file);
}
