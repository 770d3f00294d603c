using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Codes;
using MarkovPolytope.Parsing;
using MarkovPolytope.Proofs;
using MarkovPolytope.Reference;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Proofs;

/// <summary>The gaps and sizes of proofs, and the times to make and to check them beside the time to solve.</summary>
internal sealed class ProofSuite : IBenchmarkSuite
{
    private static readonly string[] Columns = ["Gap ÷ answer", "Size", "Solve", "Make", "Check"];

    public string Name => "proofs";

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        ShowListed(["forest", "queue", "random"], 100_000);
        Header("Codes for the bytes of files", ["File", "Code", .. Columns]);
        IEnumerable<(string, AifvSource)> sources =
            corpus.Count > 0
                ? corpus.Select(file => (file.Name, AifvSource.FromBytes(File.ReadAllBytes(file.FullName))))
                : KnownOptima.All.Large.Take(4).Select(known => (known.Name, known.ToSource()));
        foreach (var (name, source) in sources)
        {
            ShowCode(name, "AIFV-2", () => AifvCode.Design(source, 2));
            ShowCode(name, "AIFV-3", () => AifvCode.Design(source, 3));
            ShowCode(name, "DNA", () => ChannelCode.Design(new ChannelProblem(source, ChannelOptima.Dna(3))));
            ShowCode(name, "1,024 words", () => ParsingCode.Design(source, 1_024));
        }

        int exact = ChannelOptima.All.Small.Count(known =>
            Proved.Optimal(ChannelCode.Design(known.ToProblem())).Gap == 0
        );
        Console.WriteLine(
            $"\n{exact} of the {ChannelOptima.All.Small.Length} known small optima of channel codes have a gap of 0."
        );
    }

    public static void ShowListed(IEnumerable<string> shapes, int stateCount)
    {
        Header("Listed problems", ["Shape", "States", .. Columns]);
        foreach (string shape in shapes)
        {
            var problem = DecisionModels.Shapes[shape](stateCount);
            Show(
                shape,
                $"{problem.TypeCount:N0}",
                () => ChainSolver.Solve(problem),
                solution => MarkovProof.OfResult(solution)
            );
        }
    }

    private static void ShowCode(string name, string kind, Func<LosslessCode> design) =>
        Show(name, kind, design, code => MarkovProof.OfCode(code));

    private static void Show<T>(string name, string kind, Func<T> solve, Func<T, MarkovProof> prove)
    {
        var (answer, proof, result) = (default(T)!, default(MarkovProof)!, default(ProofResult)!);
        double[] seconds =
        [
            Once(() => answer = solve()),
            Once(() => proof = prove(answer)),
            Once(() => result = proof.Check()),
        ];
        Require(result.IsValid, $"{name}, {kind}: {result.Reason}");
        Row([
            name,
            kind,
            result.Gap == 0 ? "0" : $"{result.Gap / Math.Abs(result.UpperBound):0e0}",
            $"{proof.Length / 1e3:N0} KB",
            .. seconds.Select(Time),
        ]);
    }
}

/// <summary>The same for every shape of decision problem. The values of one have thousands of digits, and take most of the time.</summary>
internal sealed class ProofShapeSuite : IBenchmarkSuite
{
    public string Name => "proof-shapes";

    public void Run(IReadOnlyList<FileInfo> corpus) => ProofSuite.ShowListed(DecisionModels.Shapes.Keys, 4_096);
}
