using MathNet.Numerics.Random;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>Puts boxes in the cells of a grid so that arrows are short. A long line of states winds to and fro.</summary>
internal sealed class GridPlacement
{
    private const int SwapsForEachCell = 3_000;

    private readonly int columns;
    private readonly (int Other, int Pull)[][] neighbours;

    // Indices past the boxes stand for the empty cells.
    private readonly int[] cellOf;

    private GridPlacement(int count, DiagramArrow[] arrows, double cellShape)
    {
        const double ScreenShape = 1.3;
        columns = Math.Max(2, (int)Math.Round(Math.Sqrt(count * ScreenShape / cellShape)));
        cellOf = [.. Enumerable.Range(0, columns * (int)Math.Ceiling(count / (double)columns))];

        // An action should stand next to its state.
        ILookup<int, (int, int)> links = arrows
            .Where(arrow => arrow.From != arrow.To)
            .SelectMany(arrow => new[] { arrow, arrow with { From = arrow.To, To = arrow.From } })
            .ToLookup(arrow => arrow.From, arrow => (arrow.To, arrow.Chance is null ? 3 : 1));
        neighbours = [.. cellOf.Select(box => links[box].ToArray())];
    }

    private double Length => cellOf.Select((_, box) => LengthAt(box)).Sum();

    /// <summary>The boxes in their own order, or as simulated annealing arranges them if that is shorter.</summary>
    /// <param name="count">The number of boxes.</param>
    /// <param name="arrows">What joins them.</param>
    /// <param name="cellShape">A cell's width over its height.</param>
    /// <returns>Also the mean length of an arrow, in cells.</returns>
    public static ((int Column, int Row)[] Cells, double MeanLength) Of(
        int count,
        DiagramArrow[] arrows,
        double cellShape
    )
    {
        var (inOrder, annealed) = (
            new GridPlacement(count, arrows, cellShape),
            new GridPlacement(count, arrows, cellShape)
        );
        annealed.Anneal();
        GridPlacement best = annealed.Length < 0.95 * inOrder.Length ? annealed : inOrder;
        int pull = best.neighbours.Sum(own => own.Sum(link => link.Pull));
        return ([.. best.cellOf.Take(count).Select(best.PositionOf)], best.Length / Math.Max(1, pull));
    }

    private (int Column, int Row) PositionOf(int cell)
    {
        var (row, along) = Math.DivRem(cell, columns);
        return (row % 2 == 0 ? along : columns - 1 - along, row);
    }

    private void Anneal()
    {
        const double Hot = 6,
            Cold = 0.1;
        var random = new Xoshiro256StarStar(1, threadSafe: false);
        int count = SwapsForEachCell * cellOf.Length;
        for (int swap = 0; swap < count; swap++)
        {
            var (a, b) = (random.Next(cellOf.Length), random.Next(cellOf.Length));
            double before = LengthAt(a) + LengthAt(b),
                allowed = -Math.Log(1 - random.NextDouble()) * Hot * Math.Pow(Cold / Hot, swap / (double)count);
            (cellOf[a], cellOf[b]) = (cellOf[b], cellOf[a]);
            if (LengthAt(a) + LengthAt(b) > before + allowed)
            {
                (cellOf[a], cellOf[b]) = (cellOf[b], cellOf[a]);
            }
        }
    }

    private double LengthAt(int box)
    {
        var (column, row) = PositionOf(cellOf[box]);
        double length = 0;
        foreach (var (other, pull) in neighbours[box])
        {
            var (otherColumn, otherRow) = PositionOf(cellOf[other]);
            length +=
                pull
                * Math.Sqrt(((column - otherColumn) * (column - otherColumn)) + ((row - otherRow) * (row - otherRow)));
        }

        return length;
    }
}
