using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>Finds for each label the spot along its arrow where it hides least. The library lets labels overlap.</summary>
internal static class LabelPlacement
{
    private const double Spacing = 4;

    public static Rectangle?[] Of(Edge[] edges, Rectangle[] boxes)
    {
        Point[][] lines = Array.ConvertAll(edges, edge => PointsOn(edge.Curve));
        List<Rectangle> taken =
        [
            .. boxes,
            .. edges
                .Select(edge =>
                    edge.EdgeGeometry.TargetArrowhead is { } tip
                        ? new Rectangle(tip.TipPosition, edge.Curve.End)
                        : (Rectangle?)null
                )
                .OfType<Rectangle>(),
        ];
        ILookup<(int, int), (int Edge, Point Point)> near = lines
            .SelectMany((line, edge) => line.Select(point => (edge, point)))
            .ToLookup(mark => SquareOf(mark.point));
        var labels = new Rectangle?[edges.Length];

        // A short arrow has the fewest spots to choose from.
        foreach (
            int edge in Enumerable
                .Range(0, edges.Length)
                .Where(edge => edges[edge].Label is not null)
                .OrderBy(edge => lines[edge].Length)
        )
        {
            Rectangle best = Spots(lines[edge], edges[edge].Label)
                .MinBy(spot => spot.Cost + CostOfHiding(spot.Box, edge))
                .Box;
            labels[edge] = best;
            taken.Add(best);
        }

        return labels;

        double CostOfHiding(Rectangle box, int own)
        {
            double cost = 1_000 * taken.Count(box.Intersects);

            // Near another line, a label could be taken for that line's.
            box.Pad(3);
            var ((left, bottom), (right, top)) = (SquareOf(box.LeftBottom), SquareOf(box.RightTop));
            for (int x = left; x <= right; x++)
            {
                for (int y = bottom; y <= top; y++)
                {
                    cost += 10 * near[(x, y)].Count(mark => mark.Edge != own && box.Contains(mark.Point));
                }
            }

            return cost;
        }
    }

    /// <summary>Points along a curve, at even distances.</summary>
    public static Point[] PointsOn(ICurve curve)
    {
        const int Samples = 64;
        List<Point> points = [curve.Start];
        int count = Samples * ((curve as Curve)?.Segments.Count ?? 1);
        for (int sample = 1; sample <= count; sample++)
        {
            Point next = curve[curve.ParStart + ((curve.ParEnd - curve.ParStart) * sample / count)];
            while ((next - points[^1]).Length > Spacing)
            {
                points.Add(points[^1] + (Spacing * (next - points[^1]).Normalize()));
            }
        }

        return [.. points, curve.End];
    }

    private static (int, int) SquareOf(Point point) => ((int)Math.Floor(point.X / 32), (int)Math.Floor(point.Y / 32));

    /// <summary>A label stands beside a short arrow and on a long one, and near the start of a very long one.</summary>
    private static IEnumerable<(Rectangle Box, double Cost)> Spots(
        Point[] line,
        Microsoft.Msagl.Core.Layout.Label label
    )
    {
        const double Long = 110;
        double length = Spacing * line.Length,
            wanted = Math.Min(length / 2, 0.7 * Long);

        // On a line, a lone 1 would look like a part of it.
        bool prefersSide = length < Long || label.Width < label.Height;
        var size = new Microsoft.Msagl.Core.DataStructures.Size(label.Width, label.Height);
        for (int at = 0; at + 1 < line.Length; at++)
        {
            double cost = Math.Abs((Spacing * (at + 1)) - wanted) / Math.Max(20, length / 8);
            Point along = line[at + 1] - line[at],
                normal = along.Length > 0 ? along.Rotate90Ccw() / along.Length : new(0, 1),
                aside = (2 + (((Math.Abs(normal.X) * size.Width) + (Math.Abs(normal.Y) * size.Height)) / 2)) * normal;
            yield return (new(size, line[at]), cost + (prefersSide ? 25 : 0));
            foreach (Rectangle box in new Rectangle[] { new(size, line[at] + aside), new(size, line[at] - aside) })
            {
                yield return (box, cost + (prefersSide ? 0 : 8) + (10 * line.Count(box.Contains)));
            }
        }
    }
}
