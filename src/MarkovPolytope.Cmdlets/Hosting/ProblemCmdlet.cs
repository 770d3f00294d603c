using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet that takes a problem or its files.</summary>
public abstract class ProblemCmdlet : SolvingCmdlet, ITableParameters
{
    private protected ProblemCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Problem))]
    [Revived]
    public MarkovProblem? Problem { get; set; }

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Sheet { get; set; }

    [Parameter]
    public SwitchParameter Normalize { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? StateColumn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? GroupBy { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? OrderBy { get; set; }

    protected override void ProcessRecord()
    {
        if (Problem is not null)
        {
            Attempt(Problem, () =>
                Process(
                    TableOptions.Given is { } parameter
                        ? throw CmdletErrors.UnsuitableInput.With(
                            $"-{parameter} says how to read a file, and this problem has been read. Give it to Import-MarkovProblem."
                        )
                        : Problem,
                    null,
                    TimeLimit
                )
            );
        }

        ForEachFile(Path, LiteralPath, ReadAndProcess);
    }

    /// <param name="problem">One problem of the input.</param>
    /// <param name="file">The file that it came from, if any.</param>
    /// <param name="timeLimit">What reading the problem has left of -TimeLimit.</param>
    private protected abstract void Process(MarkovProblem problem, string? file, TimeSpan? timeLimit);

    /// <summary>A wrong parameter should not wait for a long file, or seem to be that file's fault.</summary>
    private protected virtual void CheckParameters() { }

    private void ReadAndProcess(string file)
    {
        CheckParameters();
        var clock = new ReadingClock(TimeLimit, ContextFor(file));
        Process(ReadFile(file, Files.ReadProblem, clock.RequireTime), file, clock.Left);
    }
}
