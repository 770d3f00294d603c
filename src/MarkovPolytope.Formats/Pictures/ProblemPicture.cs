using System.Xml.Linq;
using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>What the plots of a problem share: the frame around the top, the oracle, the marks for the top and the steps, and the export.</summary>
internal sealed class ProblemPicture
{
    private readonly CancellationToken cancellation;

    private ProblemPicture(MarkovSolution solution, bool showSteps, CancellationToken cancellation)
    {
        Solution = solution;
        Steps = showSteps ? solution.Steps : [];
        this.cancellation = cancellation;
        Model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomLeft,
                LegendOrientation = LegendOrientation.Vertical,
                LegendSymbolLength = 32,
                LegendLineSpacing = 8,
            }
        );
        var (first, second) = (RangeOf(1), Problem.TypeCount == 3 ? RangeOf(2) : (Low: 0, High: 1));
        Frame =
        [
            new(first.Low, second.Low),
            new(first.High, second.Low),
            new(first.High, second.High),
            new(first.Low, second.High),
        ];
        AddAxis(AxisPosition.Bottom, "x₁", first.Low, first.High);
    }

    public static OxyColor Ink { get; } = OxyColor.Parse(Canvas.Ink);

    public MarkovSolution Solution { get; }

    public MarkovProblem Problem => Solution.Problem;

    public IReadOnlyList<SolverStep> Steps { get; }

    /// <summary>The corners of the x that is shown, from the lowest and anticlockwise.</summary>
    public DataPoint[] Frame { get; }

    public PlotModel Model { get; } =
        new()
        {
            Background = OxyColors.White,
            TextColor = Ink,
            DefaultFont = Canvas.Font,
            DefaultFontSize = 12,
            TitleFontSize = 14,
            Padding = new(16),
        };

    public static MarkovProblem RequireDrawable(MarkovProblem problem) =>
        problem.TypeCount is 2 or 3
            ? problem
            : throw FormatErrors.NotDrawable.With(
                $"A problem is drawn for 2 or 3 types, and this one has {problem.TypeCount}. The chain of its solution can be drawn."
            );

    public static string Draw(MarkovSolution solution, bool showSteps, CancellationToken cancellation)
    {
        RequireDrawable(solution.Problem);
        var picture = new ProblemPicture(solution, showSteps, cancellation);
        (solution.Problem.TypeCount == 2 ? (Action<ProblemPicture>)EnvelopePlot.Draw : HeightMap.Draw)(picture);

        // Some viewers ignore SVG's vertical alignment of text, so the library is told to work it out.
        var exporter = new SvgExporter
        {
            Width = 720,
            Height = solution.Problem.TypeCount == 2 ? 600 : 780,
            TextMeasurer = new FixedWidthMeasurer(),
            UseVerticalTextAlignmentWorkaround = true,
        };
        var root = XElement.Parse(exporter.ExportToString(picture.Model));
        root.Descendants().Attributes("dominant-baseline").Remove();
        root.SetAttributeValue("viewBox", $"0 0 {root.Attribute("width")!.Value} {root.Attribute("height")!.Value}");
        root.SetAttributeValue("role", "img");
        root.AddFirst(new XElement(root.Name.Namespace + "title", picture.Model.Title));
        return root.ToString();
    }

    /// <summary>The lowest plane of each type over a point.</summary>
    public Plane[] PlanesAt(DataPoint point)
    {
        double[] x = [Math.Clamp(point.X, Frame[0].X, Frame[2].X), Math.Clamp(point.Y, Frame[0].Y, Frame[2].Y)];
        return
        [
            .. Polytope
                .PointAt(Problem, x[..(Problem.TypeCount - 1)], null, cancellation)
                .States.Select(state => Plane.Of(state!)),
        ];
    }

    // The library would read _{ and ^{ in a user's name as markup.
    public string NameOf(int type) =>
        Labels.Name(Problem.Describe(type)).Replace("{", "\u200B{", StringComparison.Ordinal);

    public void AddAxis(AxisPosition position, string title, double low, double high) =>
        Model.Axes.Add(
            new LinearAxis
            {
                Position = position,
                Title = title,
                Minimum = low,
                Maximum = high,
                LabelFormatter = Labels.Number,
                AxisTitleDistance = 10,
            }
        );

    public void AddLine(
        IEnumerable<DataPoint> points,
        OxyColor colour,
        double thickness,
        LineStyle style = LineStyle.Solid,
        string? title = null
    )
    {
        var line = new LineSeries
        {
            Color = colour,
            StrokeThickness = thickness,
            LineStyle = style,
            Title = title,
        };
        line.Points.AddRange(points);
        Model.Series.Add(line);
    }

    /// <summary>Draws the steps and then the top, each placed by a function of its x.</summary>
    public void AddStepsAndTop(Func<IReadOnlyList<double>, DataPoint> place)
    {
        if (Steps.Count > 0)
        {
            var purple = OxyColor.Parse("#6a2c91");
            AddLine(Steps.Select(step => place(step.X)), purple, 1, LineStyle.Dot);
            AddMarks(
                Steps.Select(step => place(step.X)),
                MarkerType.Circle,
                4,
                OxyColors.White,
                purple,
                FormattableString.Invariant($"{Steps.Count} steps of {Solution.Method}")
            );
            AddMarks([place(Steps[0].X)], MarkerType.Square, 5, purple, purple, "first step");
        }

        string x = string.Join(", ", Solution.Point.X.Select(Labels.Number));
        AddMarks(
            [place(Solution.Point.X)],
            MarkerType.Diamond,
            7,
            Ink,
            OxyColors.White,
            $"{(Solution.IsOptimal ? "top" : "highest point found")}: x = ({x}), y = {Labels.Number(Solution.Point.Y)}"
        );
    }

    private void AddMarks(
        IEnumerable<DataPoint> points,
        MarkerType marker,
        double size,
        OxyColor fill,
        OxyColor stroke,
        string title
    )
    {
        var marks = new ScatterSeries
        {
            MarkerType = marker,
            MarkerSize = size,
            MarkerFill = fill,
            MarkerStroke = stroke,
            MarkerStrokeThickness = 1.5,
            Title = title,
        };
        marks.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        Model.Series.Add(marks);
    }

    /// <summary>The problem's own box, or a range around the top. It takes in the steps, unless they would dwarf it.</summary>
    private (double Low, double High) RangeOf(int axis)
    {
        if (Problem.Domain is { } domain)
        {
            return (domain.Lower[axis], domain.Upper[axis]);
        }

        double centre = Solution.Point.X[axis - 1];
        double scale = Math.Max(
            Solution.Point.X.Max(Math.Abs),
            Solution.States.Max(state => Math.Abs(state.Cost - Solution.Cost))
        )
            is > 0
                and var size
            ? size
            : 1;
        double radius =
            1.2
            * Steps
                .Select(step => Math.Abs(step.X[axis - 1] - centre))
                .Where(distance => distance < 4 * scale)
                .Append(scale)
                .Max();
        return (centre - radius, centre + radius);
    }

    private sealed class FixedWidthMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(Canvas.WidthOf(text ?? "", fontSize), 0.8 * fontSize);
    }
}
