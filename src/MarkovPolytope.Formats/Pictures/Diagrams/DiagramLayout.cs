using Microsoft.Msagl.Core;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.Layered;
using Microsoft.Msagl.Routing;
using EdgeLabel = Microsoft.Msagl.Core.Layout.Label;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>A rectangle by its middle. Lengths are pixels, and y grows downward.</summary>
internal readonly record struct Place(double X, double Y, double Width, double Height);

/// <param name="Curve">Cubic Bézier pieces: a start, and then two controls and an end for each.</param>
/// <param name="Tip">The corners of the arrowhead, if it has one.</param>
/// <param name="Label">Where its label stands.</param>
internal sealed record PlacedArrow((double X, double Y)[] Curve, (double X, double Y)[] Tip, Place Label);

/// <summary>
/// Where a diagram's boxes, arrows and labels stand. The library MSAGL puts them in layers, which read best. Where those
/// would sprawl, the boxes go on a grid, and the library only routes the arrows.
/// </summary>
internal sealed record DiagramLayout(double Width, double Height, Place[] Boxes, PlacedArrow[] Arrows)
{
    public const double LineHeight = 15;
    public const double LabelSize = 11;

    private const double TipLength = 8;

    // Layers with more arrows than this sprawl, and take long to order.
    private const int MostArrowsInLayers = 64;

    /// <summary>The width of the smallest screen of the usual shape that holds it.</summary>
    private double Extent => Math.Max(Width, 1.3 * Height);

    /// <param name="diagram">The diagram.</param>
    /// <param name="widthOf">The width of a text in a font of 12 pixels.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static DiagramLayout Of(StateDiagram diagram, Func<string, double> widthOf, CancellationToken cancellation)
    {
        const double FitsScreen = 1_100,
            WorthLeavingLayers = 1.5;
        var stop = new CancelToken();
        using CancellationTokenRegistration link = cancellation.Register(() => stop.Canceled = true);
        DiagramLayout? layers =
            diagram.Arrows.Length <= MostArrowsInLayers ? InLayers(GraphOf(diagram, widthOf), stop) : null;
        if (layers is { Extent: <= FitsScreen })
        {
            return layers;
        }

        DiagramLayout grid = OnGrid(GraphOf(diagram, widthOf), stop);
        return layers?.Extent < WorthLeavingLayers * grid.Extent ? layers : grid;
    }

    /// <summary>The height of the middle of a box's line.</summary>
    public static double LineY(Place box, int line, int lineCount) =>
        box.Y + ((line - ((lineCount - 1) / 2.0)) * LineHeight);

    private static Graph GraphOf(StateDiagram diagram, Func<string, double> widthOf)
    {
        Node[] nodes = Array.ConvertAll(diagram.Boxes, box =>
        {
            double width = Math.Max(36, 14 + box.Lines.Max(line => widthOf(line.Text)));
            return new Node(
                CurveFactory.CreateRectangleWithRoundedCorners(
                    width,
                    10 + (LineHeight * box.Lines.Length),
                    6,
                    6,
                    default
                )
            );
        });
        Edge[] edges = Array.ConvertAll(diagram.Arrows, arrow =>
        {
            var edge = new Edge(nodes[arrow.From], nodes[arrow.To]);
            edge.EdgeGeometry.TargetArrowhead = arrow.Chance is null ? null : new Arrowhead { Length = TipLength };
            edge.Label =
                arrow.Label.Length == 0
                    ? null
                    : new EdgeLabel(3 + (widthOf(arrow.Label) * LabelSize / 12), LabelSize + 1, edge);
            return edge;
        });
        return new(nodes, edges, diagram.Arrows);
    }

    private static DiagramLayout InLayers(Graph graph, CancelToken stop)
    {
        var settings = new SugiyamaLayoutSettings { NodeSeparation = 14, LayerSeparation = 26 };
        new LayeredLayout(graph.With(graph.Edges), settings).Run(stop);
        return Finished(graph);
    }

    private static DiagramLayout OnGrid(Graph graph, CancelToken stop)
    {
        const double Gap = 64,
            MostSpread = 1.8;
        double width = graph.Nodes.Max(node => node.Width),
            height = graph.Nodes.Max(node => node.Height),
            gapAcross = graph.Edges.Select(edge => 36 + (edge.Label?.Width ?? 0)).Append(Gap).Max();
        var (cells, meanLength) = GridPlacement.Of(
            graph.Nodes.Length,
            graph.Arrows,
            (width + gapAcross) / (height + Gap)
        );

        // Long arrows need room to pass between the boxes.
        double spread = Math.Clamp(meanLength, 1, MostSpread),
            across = width + (spread * gapAcross),
            down = height + (spread * Gap);
        foreach (var (node, (column, row)) in graph.Nodes.Zip(cells))
        {
            node.Center = new Point(column * across, -row * down);
        }

        new SplineRouter(graph.With(graph.Edges.Where(edge => edge.Source != edge.Target)), 7, 12, Math.PI / 6).Run(
            stop
        );
        Array.ForEach(Array.FindAll(graph.Edges, edge => edge.Source == edge.Target), LoopRoundCorner);
        return Finished(graph);
    }

    /// <summary>On a grid most arrows leave by the sides, so the corners are free.</summary>
    private static void LoopRoundCorner(Edge loop)
    {
        Point corner = loop.Source.BoundingBox.RightTop;
        loop.Curve = new CubicBezierSegment(
            corner + new Point(-12, 0),
            corner + new Point(-8, 30),
            corner + new Point(42, 4),
            corner + new Point(7.5, -7)
        );
        loop.EdgeGeometry.TargetArrowhead.TipPosition = corner + new Point(0, -9.5);
    }

    private static DiagramLayout Finished(Graph graph)
    {
        Rectangle[] boxes = Array.ConvertAll(graph.Nodes, node => node.BoundingBox);
        Rectangle?[] labels = LabelPlacement.Of(graph.Edges, boxes);
        var frame = new Rectangle(
            boxes
                .Concat(labels.OfType<Rectangle>())
                .Concat(graph.Edges.Select(edge => new Rectangle(LabelPlacement.PointsOn(edge.Curve))))
        );
        return new(
            frame.Width,
            frame.Height,
            Array.ConvertAll(boxes, PlaceOf),
            [
                .. graph.Edges.Zip(labels, (edge, label) =>
                    new PlacedArrow(
                        [.. Pieces(edge.Curve).Select(At)],
                        [.. TipOf(edge).Select(At)],
                        label is { } box ? PlaceOf(box) : default
                    )
                ),
            ]
        );

        (double X, double Y) At(Point point) => (point.X - frame.Left, frame.Top - point.Y);

        Place PlaceOf(Rectangle box) => new(At(box.Center).X, At(box.Center).Y, box.Width, box.Height);
    }

    /// <summary>A cubic is fixed by its ends and its derivatives there. That is exact for lines too, and close for arcs.</summary>
    private static IEnumerable<Point> Pieces(ICurve curve) =>
        ((curve as Curve)?.Segments ?? [curve])
            .SelectMany(piece =>
            {
                double third = (piece.ParEnd - piece.ParStart) / 3;
                return new[]
                {
                    piece.Start + (third * piece.Derivative(piece.ParStart)),
                    piece.End - (third * piece.Derivative(piece.ParEnd)),
                    piece.End,
                };
            })
            .Prepend(curve.Start);

    private static Point[] TipOf(Edge edge)
    {
        if (edge.EdgeGeometry.TargetArrowhead is not { TipPosition: var tip })
        {
            return [];
        }

        Point side = 0.42 * (tip - edge.Curve.End).Rotate90Ccw();
        return [tip, edge.Curve.End + side, edge.Curve.End - side];
    }

    /// <summary>The library's nodes and edges, in the order of the diagram's boxes and arrows.</summary>
    private sealed record Graph(Node[] Nodes, Edge[] Edges, DiagramArrow[] Arrows)
    {
        public GeometryGraph With(IEnumerable<Edge> edges)
        {
            var graph = new GeometryGraph();
            Array.ForEach(Nodes, graph.Nodes.Add);
            edges.ToList().ForEach(graph.Edges.Add);
            return graph;
        }
    }
}
