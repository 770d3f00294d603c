using MarkovPolytope.Chains;
using OxyPlot;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>A state's hyperplane over (x₁, x₂). With two types, x₂ plays no part.</summary>
internal readonly record struct Plane(int Type, double Cost, double Slope1, double Slope2)
{
    public static Plane Of(MarkovState state) =>
        new(state.Type, state.Cost, state.MeanChange([0.0, 1, 0]), state.MeanChange([0.0, 0, 1]));

    public double At(DataPoint x) => Cost + (Slope1 * x.X) + (Slope2 * x.Y);
}

/// <summary>The lower envelope of a problem's hyperplanes over a rectangle, as flat facets.</summary>
/// <remarks>An envelope is concave, so a facet is right once the oracle finds nothing lower at its corners. That takes far fewer calls than a grid.</remarks>
internal sealed class Surface
{
    private const int MostRounds = 12;
    private const int MostPlanes = 300;

    private readonly DataPoint[] frame;
    private readonly List<Plane> planes = [];

    /// <param name="frame">The rectangle's corners, in order.</param>
    /// <param name="lowestAt">The lowest plane over a point.</param>
    public Surface(DataPoint[] frame, Func<DataPoint, Plane> lowestAt)
    {
        this.frame = frame;
        planes.AddRange(frame.Select(lowestAt).Distinct());
        double unseen = 1e-4 * frame.Max(corner => planes.Max(plane => plane.At(corner)) - frame.Min(HeightAt));
        var asked = new HashSet<(float, float)>();
        for (int round = 0, known = 0; round < MostRounds && known < planes.Count && planes.Count < MostPlanes; round++)
        {
            known = planes.Count;
            foreach (
                DataPoint corner in Facets()
                    .SelectMany(facet => facet.Corners)
                    .Where(corner => asked.Add(((float)corner.X, (float)corner.Y)))
            )
            {
                if (lowestAt(corner) is var plane && plane.At(corner) < HeightAt(corner) - unseen)
                {
                    planes.Add(plane);
                }
            }
        }
    }

    public double HeightAt(DataPoint x) => planes.Min(plane => plane.At(x));

    public int TypeAt(DataPoint x) => planes.MinBy(plane => plane.At(x)).Type;

    public List<(Plane Plane, DataPoint[] Corners)> Facets() =>
        [
            .. planes
                .Select(plane =>
                    (plane, planes.Aggregate(frame, (polygon, other) => Clip(polygon, x => other.At(x) - plane.At(x))))
                )
                .Where(facet => facet.Item2.Length > 2),
        ];

    /// <summary>The polygon over which the surface is at least this high.</summary>
    public DataPoint[] Above(double height) =>
        planes.Aggregate(frame, (polygon, plane) => Clip(polygon, x => plane.At(x) - height));

    /// <summary>The part of a convex polygon where a linear function is not negative.</summary>
    private static DataPoint[] Clip(DataPoint[] polygon, Func<DataPoint, double> value)
    {
        List<DataPoint> kept = [];
        for (int i = 0; i < polygon.Length; i++)
        {
            DataPoint from = polygon[i],
                to = polygon[(i + 1) % polygon.Length];
            double here = value(from),
                there = value(to);
            if (here >= 0)
            {
                kept.Add(from);
            }

            if (Math.Sign(here) * Math.Sign(there) < 0)
            {
                kept.Add(from + ((to - from) * (here / (here - there))));
            }
        }

        return [.. kept];
    }
}
