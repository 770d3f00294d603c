using System.Globalization;
using System.Xml.Linq;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Pictures;
using MarkovPolytope.Solvers;
using OxyPlot;

namespace MarkovPolytope.Tests;

public sealed class PictureTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(256)]
    public void No_two_labels_of_a_code_overlap_and_all_are_inside(int symbolCount)
    {
        string svg = Svg(
            AifvCode.Design(
                AifvSource.FromByteCounts([
                    .. Enumerable.Range(1, symbolCount).Select(rank => 1_000_000L / rank / rank),
                ]),
                4
            )
        );
        AssertTidy(svg);
        Assert.Equal(4 * symbolCount, Texts(svg).Count(text => text.StartsWith('→')));
    }

    [Fact]
    public void Markup_and_control_characters_stay_text()
    {
        var code = AifvCode.Design(AifvSource.FromWeights([new("<b>&", 2), new("\u0007", 1), new(" ", 1)]));
        MarkovSolution solution = ChainSolver.Solve(ProblemNamed("<b>&", "\u0007"));
        foreach (string svg in new[] { Svg(code), Svg(solution), Plot(solution) })
        {
            Assert.Contains(Texts(svg), text => text.Contains("<b>&", StringComparison.Ordinal));
            Assert.Contains(Texts(svg), text => text.Contains(@"\u0007", StringComparison.Ordinal));
        }

        Assert.Contains(TreeOutline.Lines(AifvPicture.Of(code.Trees[0])), line =>
            line.Contains('␣', StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(
        "types: [{states: [{cost: 1, transitions: [1, 0]}]}, {states: [{cost: 1, transitions: [0, 1]}]}]",
        "y = 1"
    )]
    [InlineData("types: [&t {states: [{cost: 0, transitions: [1, 0, 0]}]}, *t, *t]", "y = 0")]
    [InlineData("symbols: {a: 0.45, b: 0.3, c: 0.2, d: 0.05}", "y = 1.7336")]
    public void A_plot_names_the_top_in_every_culture(string problem, string top)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo("de-DE");
        string svg = Plot(ChainSolver.Solve(new Input(problem).Problem()));
        CultureInfo.CurrentCulture = before;
        Assert.Contains(Texts(svg), text =>
            text.StartsWith("top", StringComparison.Ordinal) && text.EndsWith(top, StringComparison.Ordinal)
        );
        Assert.Equal(Plot(ChainSolver.Solve(new Input(problem).Problem())), svg);
    }

    [Fact]
    public void The_drawn_surface_is_the_lowest_of_all_planes()
    {
        var random = new Random(1);
        Plane[] planes =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(i => (X: random.NextDouble(), Y: random.NextDouble(), i))
                .Select(at => new Plane(at.i % 3, (at.X * at.X) + (at.Y * at.Y), -2 * at.X, -2 * at.Y)),
        ];
        var surface = new Surface([new(0, 0), new(1, 0), new(1, 1), new(0, 1)], x =>
            planes.MinBy(plane => plane.At(x))
        );
        Assert.All(Enumerable.Range(0, 200).Select(_ => new DataPoint(random.NextDouble(), random.NextDouble())), x =>
            Assert.Equal(planes.Min(plane => plane.At(x)), surface.HeightAt(x), 1e-3)
        );
    }

    private static string Svg(AifvCode code) => TreeSvg.Draw(AifvPicture.Of(code));

    private static string Svg(MarkovChain chain) => DiagramSvg.Draw(DiagramBuilder.Of(chain));

    private static string Plot(MarkovSolution solution) =>
        PlotSvg.Draw(ProblemPicture.Of(solution, showSteps: true, default));

    private static ListedProblem ProblemNamed(string first, string second)
    {
        var builder = new ListedProblemBuilder([first, second]);
        builder.AddState(0, 1.0, [0.75, 0.25], null);
        builder.AddState(1, 2.0, [1.0, 0], null);
        return builder.Build();
    }

    private static IEnumerable<XElement> TextElements(string svg) =>
        XElement.Parse(svg).Descendants().Where(element => element.Name.LocalName == "text");

    internal static IEnumerable<string> Texts(string svg) => TextElements(svg).Select(element => element.Value);

    internal static void AssertTidy(string svg)
    {
        var root = XElement.Parse(svg);
        OxyRect[] boxes =
        [
            .. TextElements(svg)
                .Select(text =>
                {
                    double size = (double?)text.Attribute("font-size") ?? 12;
                    return new OxyRect(
                        (double)text.Attribute("x")!,
                        (double)text.Attribute("y")! - (0.8 * size),
                        0.6 * size * text.Value.Length,
                        size
                    );
                }),
        ];
        Assert.All(boxes, (box, i) =>
        {
            Assert.True(
                box.Right <= (double)root.Attribute("width")! && box.Bottom <= (double)root.Attribute("height")!
            );
            Assert.DoesNotContain(boxes.Skip(i + 1), other =>
                other.Left < box.Right && box.Left < other.Right && other.Top < box.Bottom && box.Top < other.Bottom
            );
        });
    }
}
