using System.Collections;
using System.Diagnostics;
using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet that lets a chain, a policy or a file's chain run from a start.</summary>
public abstract class ProcessCmdlet : MarkovCmdlet
{
    private protected ProcessCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [Revived]
    public object? InputObject { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Start { get; set; }

    protected override void ProcessRecord()
    {
        if (InputObject is not null)
        {
            Take(InputObject);
        }

        ForEachFile(Path, LiteralPath, ReadAndRun);
    }

    /// <summary>The rows to write. They are read on another thread.</summary>
    private protected abstract IEnumerable<object> RowsOf(MarkovProcess process);

    private void Take(object? input)
    {
        switch (ScriptValues.Unwrap(input))
        {
            case string path:
                ForEachFile([path], null, ReadAndRun);
                break;
            case FileInfo file:
                ForEachFile(null, [file.FullName], ReadAndRun);
                break;
            case object?[] items:
                Array.ForEach(items, Take);
                break;
            case var item:
                Attempt(item, () => Run(ProcessOf(Portable.Revive(item))));
                break;
        }
    }

    private void ReadAndRun(string file)
    {
        MarkovProblem problem = ReadFile(file, Files.ReadProblem);
        Run(ContextFor(file).At(0, null, () => ProcessOf(problem)));
    }

    private MarkovProcess ProcessOf(object? item)
    {
        MarkovProcess process = item switch
        {
            MarkovChain chain => MarkovProcess.Of(chain),
            ListedProblem listed => MarkovProcess.Of(listed),
            MarkovProblem => throw DynamicsErrors.PolicyNeeded.With(
                $"This problem is not one chain. Give the result of Find-MinCostChain, which has a policy."
            ),
            _ => throw CmdletErrors.UnsuitableInput.With(
                $"Give a chain without choices, its file, or a result of Find-MinCostChain or Measure-MarkovChain from this session, not a {PSObject.AsPSObject(item ?? "").TypeNames[0]}."
            ),
        };
        if (item is ListedProblem { Annotations.RowlessStates: [var first, ..] rowless } problem)
        {
            string others = rowless.Count > 1 ? $" So it is with others, {rowless.Count} in all." : "";
            WriteWarning(
                $"The state {VisibleText.Quote(problem.TypeNames[first.State])} has no rows, so a run that reaches it stays there.{others}"
            );
        }

        return Started(process);
    }

    private MarkovProcess Started(MarkovProcess process)
    {
        var choice = new ChainChoice(process.Behaviour.Problem, Cancellation);
        if (ScriptValues.Unwrap(Start) is not IDictionary table)
        {
            return choice.StartOf(Start) is { } state ? process.From(state) : process;
        }

        IReadOnlyList<string> names = process.Behaviour.Problem.TypeNames;
        var stateOfName = Enumerable.Range(0, names.Count).ToDictionary(state => names[state]);
        double[] weights = new double[names.Count];
        foreach (var (key, weight) in ScriptValues.EntriesOf(table)!)
        {
            int state = stateOfName.TryGetValue(ScriptValues.TextOf(key), out int named)
                ? named
                : choice.StartOf(key)!.Value;
            weights[state] += NumberText.Parse(ScriptValues.TextOf(weight)).ToDouble();
        }

        return process.From(weights);
    }

    /// <summary>Computes the rows in batches on another thread, so that a long wait shows progress.</summary>
    private void Run(MarkovProcess process)
    {
        const int MostInBatch = 4_096;
        bool usesRewards = process.Behaviour.Rows.UsesRewards;
        using IEnumerator<object> rows = RowsOf(process).GetEnumerator();
        var clock = Stopwatch.StartNew();
        long written = 0;
        for (bool hasMore = true; hasMore; )
        {
            List<object> batch = WithProgress(
                $"Run a chain: {process.Behaviour.Problem}",
                () => ($"{clock.Elapsed.TotalSeconds:0} s, {written:N0} rows", -1),
                () =>
                {
                    List<object> next = [];
                    while (next.Count < MostInBatch && (hasMore = rows.MoveNext()))
                    {
                        next.Add(rows.Current);
                    }

                    return next;
                }
            );
            batch.ForEach(row => WriteObject(usesRewards && row is PathRow or TimedPathRow ? InRewards(row) : row));
            written += batch.Count;
        }
    }

    /// <summary>A view is selected by a type name.</summary>
    private static PSObject InRewards(object row)
    {
        var shown = PSObject.AsPSObject(row);
        shown.TypeNames.Insert(0, $"{shown.TypeNames[0]}#Reward");
        return shown;
    }
}
