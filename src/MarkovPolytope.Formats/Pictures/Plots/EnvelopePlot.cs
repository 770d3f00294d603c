using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>A problem with two types: both envelopes, and the polytope under them.</summary>
internal static class EnvelopePlot
{
    public static void Draw(ProblemPicture picture)
    {
        picture.Model.Title = "The envelopes and the polytope";
        Surface[] envelopes =
        [
            .. Enumerable.Range(0, 2).Select(type => new Surface(picture.Frame, x => picture.PlanesAt(x)[type])),
        ];
        DataPoint[][] curves = Array.ConvertAll(envelopes, envelope =>
            CurveOf(envelope.Facets().SelectMany(facet => facet.Corners).Select(corner => corner.X), envelope.HeightAt)
        );
        double lowest = curves.Min(curve => curve.Min(point => point.Y)),
            highest = curves.Max(curve => curve.Max(point => point.Y));
        double margin = highest > lowest ? (highest - lowest) / 8 : 1;
        picture.AddAxis(
            AxisPosition.Left,
            picture.UsesRewards ? "y, the reward negated" : "y",
            lowest - margin,
            highest + margin
        );

        var fill = OxyColor.Parse("#e3e8ee");
        var polytope = new AreaSeries
        {
            Fill = fill,
            Color = fill,
            Color2 = OxyColors.Transparent,
            ConstantY2 = lowest - margin,
            Title = "the polytope: y ≤ h(x)",
        };
        polytope.Points.AddRange(
            CurveOf(
                curves.SelectMany(curve => curve).Select(point => point.X).Append(picture.Solution.Point.X[0]),
                Height
            )
        );
        picture.Model.Series.Add(polytope);
        picture.AddLine(curves[0], OxyColor.Parse(Canvas.Blue), 2.5, LineStyle.Solid, $"g₀, {picture.NameOf(0)}");
        picture.AddLine(curves[1], OxyColor.Parse(Canvas.Orange), 2.5, LineStyle.LongDash, $"g₁, {picture.NameOf(1)}");
        picture.AddStepsAndTop(x => new DataPoint(x[0], Height(new DataPoint(x[0], 0))));

        double Height(DataPoint x) => envelopes.Min(envelope => envelope.HeightAt(x));
    }

    private static DataPoint[] CurveOf(IEnumerable<double> corners, Func<DataPoint, double> height) =>
        [.. corners.Distinct().Order().Select(x => new DataPoint(x, height(new DataPoint(x, 0))))];
}
