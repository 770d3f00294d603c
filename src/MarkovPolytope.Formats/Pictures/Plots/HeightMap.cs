using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>A problem with three types: contours of h, and a named region for each type that is lowest somewhere.</summary>
internal sealed class HeightMap
{
    private const int Contours = 6;

    // The room of a label, as shares of the frame.
    private const double CharacterWidth = 0.012;
    private const double LineHeight = 0.04;

    private static readonly double[] RoundMultiples = [1, 2, 5, 10];
    private static readonly double[] LabelPlaces = [0.5, 0.25, 0.75];
    private static readonly OxyColor[] Tints =
    [
        OxyColor.Parse("#d6e8f7"),
        OxyColor.Parse("#fde3c8"),
        OxyColor.Parse("#dcefdc"),
    ];

    private readonly ProblemPicture picture;
    private readonly Surface surface;
    private readonly List<OxyRect> taken = [];

    private HeightMap(ProblemPicture picture)
    {
        this.picture = picture;
        surface = new Surface(picture.Frame, x => picture.PlanesAt(x).MinBy(plane => plane.At(x)));
    }

    public static void Draw(ProblemPicture picture)
    {
        picture.Model.Title = "The height h(x), and the type whose envelope is lowest";
        picture.AddAxis(AxisPosition.Left, "x₂", picture.Frame[0].Y, picture.Frame[2].Y);
        var map = new HeightMap(picture);
        map.taken.AddRange(
            picture
                .Steps.Select(step => step.X)
                .Append(picture.Solution.Point.X)
                .Select(x => map.RoomOf(new DataPoint(x[0], x[1]), "··"))
        );
        map.DrawRegions();
        map.DrawContours();
        picture.AddStepsAndTop(x => new DataPoint(x[0], x[1]));
    }

    private static IEnumerable<(DataPoint From, DataPoint To)> EdgesOf(DataPoint[] polygon) =>
        polygon.Zip([.. polygon.Skip(1), .. polygon.Take(1)]);

    private static DataPoint Between(DataPoint from, DataPoint to, double share) => from + ((to - from) * share);

    private static bool Overlap(OxyRect a, OxyRect b) =>
        a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom;

    private DataPoint At(double across, double up) =>
        new(Between(picture.Frame[0], picture.Frame[2], across).X, Between(picture.Frame[0], picture.Frame[2], up).Y);

    private OxyRect RoomOf(DataPoint centre, string text)
    {
        DataVector offset = centre - picture.Frame[0],
            size = picture.Frame[2] - picture.Frame[0];
        double width = CharacterWidth * Labels.Columns(text);
        return new OxyRect(
            (offset.X / size.X) - (width / 2),
            (offset.Y / size.Y) - (LineHeight / 2),
            width,
            LineHeight
        );
    }

    private bool IsOnFrame(DataPoint point) =>
        !new OxyRect(1e-6, 1e-6, 1 - 2e-6, 1 - 2e-6).Contains(RoomOf(point, "").Center);

    // Corners run anticlockwise, so a small step to the right of an edge is in the neighbour.
    private int TypeBeyond(DataPoint from, DataPoint to) =>
        surface.TypeAt(Between(from, to, 0.5) + (new DataVector(to.Y - from.Y, from.X - to.X) * 1e-3));

    private void DrawRegions()
    {
        var facets = surface.Facets();
        foreach (var (plane, corners) in facets)
        {
            var polygon = new PolygonAnnotation
            {
                Fill = Tints[plane.Type],
                Stroke = Tints[plane.Type],
                StrokeThickness = 1,
                Layer = AnnotationLayer.BelowAxes,
            };
            polygon.Points.AddRange(corners);
            picture.Model.Annotations.Add(polygon);

            foreach (var (from, to) in EdgesOf(corners).Where(edge => TypeBeyond(edge.From, edge.To) > plane.Type))
            {
                picture.AddLine([from, to], ProblemPicture.Ink, 2);
            }
        }

        DataPoint[] grid =
        [
            .. Enumerable.Range(0, 24 * 24).Select(cell => At(((cell % 24) + 0.5) / 24, ((cell / 24) + 0.5) / 24)),
        ];
        foreach (var region in grid.GroupBy(surface.TypeAt))
        {
            var middle = new DataPoint(region.Average(point => point.X), region.Average(point => point.Y));
            TryLabel(picture.NameOf(region.Key), region.OrderBy(point => (point - middle).Length), FontWeights.Bold);
        }
    }

    private void DrawContours()
    {
        double top = picture.Solution.Point.Y,
            depth = top - picture.Frame.Min(surface.HeightAt);
        if (depth <= 1e-9 * Math.Abs(top))
        {
            return;
        }

        double power = Math.Pow(10, Math.Floor(Math.Log10(depth / Contours)));
        double interval = power * RoundMultiples.First(multiple => depth / (multiple * power) <= Contours + 2);
        string? title = "contours of h";
        for (double level = Math.Ceiling((top - depth) / interval); level * interval < top; level++)
        {
            var edges = EdgesOf(surface.Above(level * interval))
                .Where(edge => !IsOnFrame(Between(edge.From, edge.To, 0.5)))
                .ToList();
            picture.AddLine(
                edges.SelectMany(edge => new[] { edge.From, edge.To, DataPoint.Undefined }),
                OxyColor.Parse("#808080"),
                1,
                title: title
            );
            var longestFirst = edges.OrderByDescending(edge => (edge.To - edge.From).Length);
            var places = longestFirst.SelectMany(edge =>
                LabelPlaces.Select(share => Between(edge.From, edge.To, share))
            );
            TryLabel(Labels.Number(level * interval), places, FontWeights.Normal);
            title = null;
        }
    }

    /// <summary>Puts the text at the first place where it is inside the frame and clear of the others.</summary>
    private void TryLabel(string text, IEnumerable<DataPoint> places, double weight)
    {
        foreach (DataPoint place in places)
        {
            OxyRect room = RoomOf(place, text + "  ");
            if (
                room is { Left: >= 0, Top: >= 0, Right: <= 1, Bottom: <= 1 }
                && !taken.Exists(other => Overlap(room, other))
            )
            {
                taken.Add(room);
                picture.Model.Annotations.Add(
                    new TextAnnotation
                    {
                        Text = text,
                        TextPosition = place,
                        FontWeight = weight,
                        TextVerticalAlignment = VerticalAlignment.Middle,
                        Background = OxyColors.White,
                        StrokeThickness = 0,
                        Padding = new(3),
                    }
                );
                return;
            }
        }
    }
}
