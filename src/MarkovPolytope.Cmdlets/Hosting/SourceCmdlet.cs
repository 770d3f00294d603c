using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet that designs a code, with every way to give it a source.</summary>
public abstract class SourceCmdlet : SolvingCmdlet
{
    private readonly List<PSObject> rows = [];
    private bool hasReadFile;

    private protected SourceCmdlet() { }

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

    [Parameter(ParameterSetName = nameof(SamplePath))]
    [Parameter(ParameterSetName = nameof(LiteralSamplePath))]
    public SampleType SampleType { get; set; }

    [Parameter(ParameterSetName = nameof(SamplePath))]
    [Parameter(ParameterSetName = nameof(LiteralSamplePath))]
    public SwitchParameter BigEndian { get; set; }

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
    public SolveMethod Method { get; set; }

    [Parameter]
    [InvariantNumber]
    public double Tolerance { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Sheet { get; set; }

    private protected override TableOptions TableOptions => new() { Sheet = Sheet };

    protected override void ProcessRecord()
    {
        if (Text is not null)
        {
            Attempt(Text, () => DesignForText(Text));
        }
        else if (PathsIn(Weight) is { } paths)
        {
            ForEachFile(paths, null, DesignForFile);
        }
        else if (Weight is not null)
        {
            Attempt(Weight, () => Design(ScriptSources.FromWeight(Weight, ContextFor(null))));
        }

        ForEachFile(SamplePath, LiteralSamplePath, DesignForSample);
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

    /// <summary>Designs the family's code, through <see cref="WriteCode"/>.</summary>
    /// <param name="source">The symbols.</param>
    /// <param name="stated">The problem in the source's file, if any. Its settings serve where none are given.</param>
    private protected abstract void Design(AifvSource source, MarkovProblem? stated = null);

    private protected virtual void DesignForText(string text) => Design(AifvSource.FromText(text));

    private protected virtual void DesignForSample(string file)
    {
        ReadContext context = ContextFor(file);
        Design(
            StreamFile(file, $"Count the symbols of {VisibleText.Escape(file)}", sample =>
                context.At(0, null, () => AifvSource.FromSample(sample, SampleType, BigEndian))
            )
        );
    }

    private protected virtual void DesignForFile(string file)
    {
        var (source, stated) = ReadFile(file, Files.ReadSource);
        Design(source, stated);
    }

    private protected void WriteCode(string activity, Func<SolveOptions, LosslessCode> design)
    {
        LosslessCode code = Solve(
            activity,
            new() { Method = Method, Tolerance = Tolerance },
            runsScripts: false,
            design
        );
        WriteResult(code, code.Notes);
    }
}
