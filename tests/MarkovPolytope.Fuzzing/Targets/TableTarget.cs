using System.Text;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Fuzzing.Targets;

/// <summary>Source tables, tables of transitions and matrices.</summary>
internal sealed class TableTarget() : FileTarget("tables", ".csv")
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

    protected override Func<Stream, ReadContext, bool>[] Readers { get; } = [ReadProblem, ReadSource];

    protected override IEnumerable<(string Extension, byte[] Bytes)> MoreSamples =>
        Layouts.Select(text => (".csv", Encoding.UTF8.GetBytes(text)));
}
