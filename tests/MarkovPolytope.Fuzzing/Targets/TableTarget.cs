using System.Text;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Drn;

namespace MarkovPolytope.Fuzzing.Targets;

/// <summary>Source tables, tables of transitions, matrices and DRN.</summary>
internal sealed class TableTarget() : FileTarget("tables", ".csv", ".drn")
{
    // Layouts that the samples lack.
    private static readonly string[] Layouts =
    [
        "sep=;\nLetter;Share\n\"a;b\";45,5%\nc;54,5%\nTotal;100%\n",
        "a\t1,200\nb\t3e2\n\t7\n",
        "  45 a\n  30 b\n",
        "a,b,c\n3,2,1/3\n",
        "From;Action;To;Probability;Reward\nup;run;up;0,9;1\n;;down;0,1;1\ndown;fix;up;1;-5\n",
        ",sun,rain,Cost\nsun,0.9,0.1,0\nrain,1/2,1/2,3\n",
        "from;to;p;cost\na;A ;0,30000000000000004;1.234\na;b;0,7;1.234\nb;a;1;12.345,5\n",
        "state,next,probability,cost,note\na,b,33.333333333333333333333,\"1,234\",\"x\ny\"\na,a,66.67,,,\nb,a,100,2.5\n",
        $"from,to,p\n{string.Concat(Enumerable.Range(0, 70).Select(i => $"s{i},s{(i + 1) % 70},1\n"))}",
        "0.5 0.5\n0.25 0.75\n",
    ];

    private static readonly string[] Models =
    [
        "@type: CTMC\n@reward_models\n profit\n@nr_states\n2\n@model\nstate 0 !2.5 [1, 0] init\naction 0 [0, 1/3]\n0 : 0.5\n1 : 2\nstate 1 !0 \"a b\"\n",
        "@type: MDP\n@placeholders\n$0 : 1/3\n@nr_states\n2\n@model\nstate 0 [2]\naction a [1e-3]\n1 : $0\n0 : 0.6667\naction a\n1 : .5\n1 : .5\nstate 1\n",
    ];

    protected override Func<Stream, ReadContext, bool>[] Readers { get; } = [ReadProblem, ReadSource, RewriteAsDrn];

    protected override IEnumerable<(string Extension, byte[] Bytes)> MoreSamples =>
        Layouts
            .Select(text => (".csv", Encoding.UTF8.GetBytes(text)))
            .Concat(Models.Select(text => (".drn", Encoding.UTF8.GetBytes(text))));

    /// <summary>What we write as DRN must open again, with the same states and transitions.</summary>
    private static bool RewriteAsDrn(Stream file, ReadContext context)
    {
        if (UnlessRefused(() => Files.ReadProblem(file, context), context.File) is not ListedProblem problem)
        {
            return false;
        }

        if (UnlessRefused(DrnOf) is { } text)
        {
            ListedProblem again = DrnReader.Read(new StringReader(text), Named(".drn"));
            Assert.Equal(problem.TypeNames, again.TypeNames);
            Assert.Equal(problem.Rows.Targets[..problem.Rows.EntryCount], again.Rows.Targets);
            Assert.Equal(problem.Rows.Probabilities[..problem.Rows.EntryCount], again.Rows.Probabilities, (a, b) =>
                Math.Abs(a - b) <= 1e-12 * a
            );
        }

        return true;

        string DrnOf()
        {
            var writer = new StringWriter();
            DrnWriter.Write(problem, writer, Assert.NotEmpty);
            return writer.ToString();
        }
    }
}
