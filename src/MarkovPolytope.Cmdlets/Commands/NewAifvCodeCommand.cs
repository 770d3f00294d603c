using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsCommon.New, "AifvCode", DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(AifvCode))]
public sealed class NewAifvCodeCommand : SolvingCmdlet
{
    private readonly List<PSObject> rows = [];
    private bool hasReadFile;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Weight))]
    [AllowEmptyCollection]
    public object? Weight { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Text))]
    [AllowEmptyString]
    public string? Text { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(SamplePath))]
    [SupportsWildcards]
    public string[]? SamplePath { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralSamplePath))]
    public string[]? LiteralSamplePath { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    public string[]? LiteralPath { get; set; }

    [Parameter(ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    public PSObject[]? InputObject { get; set; }

    [Parameter(ParameterSetName = nameof(InputObject))]
    public string? SymbolProperty { get; set; }

    [Parameter(ParameterSetName = nameof(InputObject))]
    public string? WeightProperty { get; set; }

    [Parameter]
    public int? TreeCount { get; set; }

    protected override void ProcessRecord()
    {
        if (Weight is not null || Text is not null)
        {
            Attempt(Weight ?? Text, () =>
                Design(Text is null ? ScriptSources.FromWeight(Weight!, ContextFor(null)) : AifvSource.FromText(Text))
            );
        }

        ForEachFile(SamplePath, LiteralSamplePath, file => Design(SourceOfSample(file)));
        ForEachFile(Path, LiteralPath, DesignForFile);
        foreach (PSObject item in (InputObject ?? []).Where(item => item is not null))
        {
            if (item.BaseObject is FileSystemInfo file)
            {
                hasReadFile = true;
                ForEachFile(null, [file.FullName], DesignForFile);
            }
            else
            {
                rows.Add(item);
            }
        }
    }

    protected override void EndProcessing()
    {
        if (ParameterSetName == nameof(InputObject) && (rows.Count > 0 || !hasReadFile))
        {
            Attempt(rows, () => Design(ScriptSources.FromRows(rows, SymbolProperty, WeightProperty, ContextFor(null))));
        }
    }

    private void DesignForFile(string file)
    {
        var (source, treeCount) = ReadFile(file, Files.ReadSource);
        Design(source, treeCount);
    }

    private void Design(AifvSource source, int? ownTreeCount = null)
    {
        int treeCount = TreeCount ?? ownTreeCount ?? TreeDefinition.DefaultTreeCount;
        AifvCode code = Solve($"Design an AIFV-{treeCount} code for {source}", runsScripts: false, options =>
            AifvCode.Design(source, treeCount, options, Cancellation)
        );
        WriteResult(code, code.Notes);
    }

    private AifvSource SourceOfSample(string file)
    {
        long done = 0;
        long[] counts = WithProgress(
            $"Count the bytes of {VisibleText.Escape(file)}",
            () => ($"{done / 1e6:N0} MB", -1),
            () => FileSteps.Read(file, stream => ByteCounter.Count(stream, total =>
                    {
                        done = total;
                        Cancellation.ThrowIfCancellationRequested();
                    }))
        );
        return ContextFor(file).At(0, null, () => AifvSource.FromByteCounts(counts));
    }
}
