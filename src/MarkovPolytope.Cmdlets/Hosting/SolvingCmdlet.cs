using System.Diagnostics;
using System.Management.Automation;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet that solves or measures. Only those that solve add -Method and -Tolerance.</summary>
public abstract class SolvingCmdlet : MarkovCmdlet
{
    private protected SolvingCmdlet() { }

    [Parameter]
    public SwitchParameter Exact { get; set; }

    [Parameter]
    [Seconds]
    public TimeSpan? TimeLimit { get; set; }

    /// <param name="activity">The title of the progress bar.</param>
    /// <param name="search">The method and the tolerance.</param>
    /// <param name="runsScripts">Whether the solver calls a script block, which must run on the pipeline's thread.</param>
    /// <param name="solve">Runs the solver.</param>
    private protected T Solve<T>(string activity, SolveOptions search, bool runsScripts, Func<SolveOptions, T> solve)
    {
        var clock = Stopwatch.StartNew();
        SolverStep? latest = null;
        double shownAt = 0;
        SolveOptions options = search with
        {
            Exact = Exact,
            TimeLimit = TimeLimit,
            Progress = new Listener<SolverStep>(Note),
        };
        if (!runsScripts)
        {
            return WithProgress(activity, () => (Status(), -1), () => solve(options));
        }

        T result = solve(options);
        if (shownAt > 0)
        {
            WriteProgress(new ProgressRecord(0, activity, Status()) { RecordType = ProgressRecordType.Completed });
        }

        return result;

        void Note(SolverStep step)
        {
            latest = step;
            if (runsScripts && clock.Elapsed.TotalSeconds > shownAt + 0.3)
            {
                shownAt = clock.Elapsed.TotalSeconds;
                WriteProgress(new ProgressRecord(0, activity, Status()));
            }
        }

        string Status() =>
            latest is { } step
                ? $"{clock.Elapsed.TotalSeconds:0} s, step {step.Number}, gap {step.Gap:G3}: the optimum is from {step.LowerBound:G10} to {step.UpperBound:G10}"
                : $"{clock.Elapsed.TotalSeconds:0} s, first step";
    }

    private protected void WriteResult(object result, IEnumerable<string> notes)
    {
        notes.ToList().ForEach(WriteWarning);
        WriteObject(result);
    }
}
