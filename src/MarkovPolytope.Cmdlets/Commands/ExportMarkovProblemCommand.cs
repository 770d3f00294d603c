using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Drn;
using MarkovPolytope.Formats.Transitions;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.Export, "MarkovProblem", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportMarkovProblemCommand : ExportCmdlet
{
    private readonly PolicyTable pipedRows = new();
    private bool hasFailed;

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [Revived]
    [Alias("Policy")]
    public object Problem { get; set; } = null!;

    protected override void ProcessRecord()
    {
        if (ScriptValues.Unwrap(Problem) is MarkovProblem problem)
        {
            Export(problem, "Export the problem", extension => WriterFor(problem, extension));
        }
        else if (PolicyTable.RowsIn(Problem) is { } rows)
        {
            var policy = new PolicyTable();
            Attempt(Problem, () =>
            {
                foreach (object? row in rows)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    policy.Add(row);
                }

                ExportPolicy(policy);
            });
        }
        else if (!hasFailed)
        {
            // The rows make one file, so the first bad one ends it with one error.
            hasFailed = !Attempt(Problem, () => pipedRows.Add(Problem));
        }
    }

    protected override void EndProcessing()
    {
        if (!pipedRows.IsEmpty && !hasFailed)
        {
            ExportPolicy(pipedRows);
        }
    }

    private void ExportPolicy(PolicyTable policy) =>
        Export(Problem, "Export the policy", extension =>
            extension == ".csv" && !policy.IsEmpty
                ? stream => policy.Write(stream, Cancellation)
                : throw FormatErrors.NotExportable.With(
                    $"A policy needs rows, and is written as a table to a name that ends in .csv."
                )
        );

    private Action<Stream> WriterFor(MarkovProblem problem, string extension)
    {
        foreach (
            Label label in (problem as ListedProblem)?.Annotations.Labels.Where(label => label.Fault is not null) ?? []
        )
        {
            WriteWarning($"The label {VisibleText.Quote(label.Name)} is left out. {label.Fault!().Message}");
        }

        if (extension == ".csv" && problem is ListedProblem listed)
        {
            return stream => WriteStates(listed, report => TableWriter.Write(listed, stream, report));
        }

        if (extension == ".drn")
        {
            ListedProblem model =
                problem as ListedProblem
                ?? throw FormatErrors.NotExportable.With($"Only listed states make a DRN file. Use YAML or JSON.");
            return stream =>
            {
                List<string> warnings = [];
                WriteStates(model, report =>
                    AsText(writer => DrnWriter.Write(model, writer, warnings.Add, report))(stream)
                );
                warnings.ForEach(WriteWarning);
            };
        }

        return stream =>
        {
            stream.Write(Files.Write(problem, extension == ".json", Cancellation));
            if (extension == ".csv")
            {
                WriteWarning("Only listed states make a table, so the file holds YAML. Import-MarkovProblem reads it.");
            }
        };
    }

    private void WriteStates(ListedProblem listed, Action<Action<int>> write)
    {
        int done = 0;
        WithProgress(
            $"Write the problem: {listed}",
            () => ($"{done:N0} of {listed.TypeCount:N0} states", (int)(100L * done / listed.TypeCount)),
            () =>
            {
                write(type =>
                {
                    done = type;
                    Cancellation.ThrowIfCancellationRequested();
                });
                return done;
            }
        );
    }
}
