using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>What the plots of a problem share: the frame, the oracle, and the marks for the top and the steps.</summary>
internal sealed class ProblemPicture
{
    /// <summary>Goes before each brace in a user's name, as the library would read _{ and ^{ as markup.</summary>
    public const string MarkupGuard = "\u200B";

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

    public bool UsesRewards => Problem is ListedProblem { UsesRewards: true };

    public IReadOnlyList<SolverStep> Steps { get; }

    /// <summary>The corners of the x that is shown, from the lowest and anticlockwise.</summary>
    public DataPoint[] Frame { get; }

    public OxySize Size => new(720, Problem.TypeCount == 2 ? 600 : 780);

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
                $"A problem is drawn for 2 or 3 types, and this one has {problem.TypeCount}. Its states, or those of its solution, can be drawn."
            );

    public static ProblemPicture Of(MarkovSolution solution, bool showSteps, CancellationToken cancellation)
    {
        RequireDrawable(solution.Problem);
        if (solution.Terms is not { Discount: null, Start: null, Question.IsEmpty: true, ExitRates: null })
        {
            throw FormatErrors.NotDrawable.With(
                $"The polytope is that of the mean cost a step, so a solve with -Discount or -Start, with rates or with another question is not on it. Leave out -Steps and -Polytope to draw the states."
            );
        }

        if (!solution.Point.X.Append(solution.Point.Y).All(double.IsFinite))
        {
            throw FormatErrors.NotDrawable.With(
                $"The top of the polytope lies beyond the range of floating point. The solution's chain can be drawn."
            );
        }

        var picture = new ProblemPicture(solution, showSteps, cancellation);
        (solution.Problem.TypeCount == 2 ? (Action<ProblemPicture>)EnvelopePlot.Draw : HeightMap.Draw)(picture);
        return picture;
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

    public string NameOf(int type) =>
        Labels.Name(Problem.Describe(type)).Replace("{", MarkupGuard + "{", StringComparison.Ordinal);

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
        string reward = UsesRewards ? $", a reward of {Labels.Number(-Solution.Point.Y)}" : "";
        string name = Solution.IsOptimal ? "top" : "highest point found";
        AddMarks(
            [place(Solution.Point.X)],
            MarkerType.Diamond,
            7,
            Ink,
            OxyColors.White,
            $"{name}: x = ({x}), y = {Labels.Number(Solution.Point.Y)}{reward}"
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
}
