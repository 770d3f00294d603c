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
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [Revived]
    public MarkovProblem Problem { get; set; } = null!;

    protected override void ProcessRecord() => Export(Problem, "Export the problem", WriterFor);

    private Action<Stream> WriterFor(string extension)
    {
        foreach (
            Label label in (Problem as ListedProblem)?.Annotations.Labels.Where(label => label.Fault is not null) ?? []
        )
        {
            WriteWarning($"The label {VisibleText.Quote(label.Name)} is left out. {label.Fault!().Message}");
        }

        if (extension == ".csv" && Problem is ListedProblem listed)
        {
            return stream => WriteStates(listed, report => TableWriter.Write(listed, stream, report));
        }

        if (extension == ".drn")
        {
            ListedProblem model =
                Problem as ListedProblem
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
            stream.Write(Files.Write(Problem, extension == ".json", Cancellation));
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
