using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Proofs;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsDiagnostic.Test, "MarkovProof", DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(bool), typeof(ProofResult))]
public sealed class TestMarkovProofCommand : MarkovCmdlet
{
    private const string Activity = "Test the proof";

    private Func<MarkovProof, ProofResult>? check;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    public PSObject[]? InputObject { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    public string[]? LiteralPath { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? Problem { get; set; }

    [Parameter]
    public SwitchParameter Optimal { get; set; }

    [Parameter]
    public SwitchParameter Detailed { get; set; }

    protected override void BeginProcessing() =>
        Attempt(Problem, () => check = CheckFor(ScriptValues.Unwrap(Portable.Revive(Problem))));

    protected override void ProcessRecord()
    {
        if (check is null)
        {
            return;
        }

        ForEachFile(Path, LiteralPath, TestFile);
        foreach (PSObject item in InputObject ?? [])
        {
            switch (item.BaseObject)
            {
                case string path:
                    ForEachFile([path], null, TestFile);
                    break;
                case FileSystemInfo file:
                    ForEachFile(null, [file.FullName], TestFile);
                    break;
                default:
                    Attempt(item, () =>
                        Test(
                            WithProgress(
                                Activity,
                                () => ("Making the certificate", -1),
                                ProofInput.Prover(item, Cancellation)
                            ),
                            null
                        )
                    );
                    break;
            }
        }
    }

    private Func<MarkovProof, ProofResult> CheckFor(object? subject)
    {
        switch (subject)
        {
            case null:
                return proof => proof.Check(Cancellation);
            case string or FileSystemInfo:
                MarkovProblem read = ReadFile(
                    FileAt(subject is FileSystemInfo file ? file.FullName : (string)subject),
                    Files.ReadProblem
                );
                return proof => proof.CheckForFile(read, Cancellation);
            case MarkovProblem problem:
                return proof => proof.CheckForProblem(problem, Cancellation);
            case MarkovChain result:
                return CheckFor(result.Problem);
            case LosslessCode code:
                return CheckFor(CodeFamily.Of(code).ProblemOf(code));
            default:
                AifvSource source = ScriptSources.FromWeight(subject, ContextFor(null));
                return proof => proof.CheckForSource(source, Cancellation);
        }
    }

    private void TestFile(string file) =>
        Test(StreamFile(file, Activity, stream => ContextFor(file).At(0, null, () => MarkovProof.Read(stream))), file);

    private void Test(MarkovProof proof, string? file)
    {
        ReadContext context = ContextFor(file);
        ProofResult result = WithProgress(
            Activity,
            () => ("Deriving the bounds", -1),
            () => context.At(0, null, () => check!(proof))
        );
        result = Optimal ? result.RequiringOptimality() : result;
        if (!Detailed && !result.IsOptimal)
        {
            WriteWarning(file is null ? result.Reason : $"{VisibleText.Escape(file)}: {result.Reason}");
        }

        WriteObject(Detailed ? result : result.IsValid);
    }
}
