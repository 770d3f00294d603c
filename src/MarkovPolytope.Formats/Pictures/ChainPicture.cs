using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>A chain as a column of boxes. Each transition has a row in its box, and joins a rail that leads to its target, so labels cannot overlap.</summary>
internal static class ChainPicture
{
    private const int MostTransitions = 5_000;
    private const double RowHeight = 20;
    private const double Padding = 10;
    private const double RailGap = 16;

    public static string Draw(MarkovChain chain)
    {
        if (chain.States.Sum(state => state.Targets.Length) > MostTransitions)
        {
            throw FormatErrors.NotDrawable.With(
                $"The chain has more than {MostTransitions:N0} transitions, too many for a picture."
            );
        }

        string title =
            $"{(chain is MarkovSolution { IsOptimal: true } ? "Optimal chain" : "Chain")}: mean cost {Labels.Number(chain.Cost)} a step";
        var canvas = new Canvas(title);
        canvas.Text(Canvas.Margin, 22, title, size: 14, bold: true);
        string[][] rows = [.. chain.States.Select(state => RowsOf(chain, state))];
        double width = Math.Max(260, rows.SelectMany(row => row).Max(text => Canvas.WidthOf(text)) + (2 * Padding)),
            right = Canvas.Margin + width,
            top = 44;
        var entries = new double[rows.Length];
        var exits = Array.ConvertAll(rows, _ => new List<(double Y, double Probability)>());
        foreach (MarkovState state in chain.States)
        {
            string[] texts = rows[state.Type];
            canvas.Rectangle(Canvas.Margin, top, width, (texts.Length * RowHeight) + 6, "#f5f7fa", Canvas.Ink);
            canvas.Rectangle(
                Canvas.Margin + 1,
                top + (2 * RowHeight) + 4,
                (width - 2) * chain.StationaryDistribution[state.Type],
                RowHeight - 2,
                "#bcd9f0",
                "none"
            );
            for (int row = 0; row < texts.Length; row++)
            {
                double y = top + 3 + ((row + 0.5) * RowHeight);
                int transition = row - (texts.Length - state.Targets.Length);
                canvas.Text(
                    transition < 0 ? Canvas.Margin + Padding : right - Padding - Canvas.WidthOf(texts[row]),
                    y,
                    texts[row],
                    transition < 0 ? Canvas.Ink : Canvas.Blue,
                    bold: row == 0
                );
                entries[state.Type] = row == 0 ? y : entries[state.Type];
                if (transition >= 0)
                {
                    exits[state.Targets[transition]].Add((y, state.Probabilities[transition]));
                }
            }

            top += (texts.Length * RowHeight) + 22;
        }

        foreach (int target in Enumerable.Range(0, rows.Length).Where(target => exits[target].Count > 0))
        {
            DrawRail(canvas, right, right + 28 + (target * RailGap), entries[target], exits[target]);
        }

        return canvas.ToString();
    }

    private static string[] RowsOf(MarkovChain chain, MarkovState state) =>
        [
            Labels.Name(chain.Problem.Describe(state.Type)),
            $"state {Labels.Name(state.Name)}, cost {Labels.Number(state.Cost)}",
            $"stationary weight {Labels.Number(chain.StationaryDistribution[state.Type])}",
            .. state.Targets.Zip(state.Probabilities, (target, probability) =>
                $"{Labels.Number(probability)} to {Labels.Name(chain.Problem.Describe(target))}"
            ),
        ];

    private static void DrawRail(
        Canvas canvas,
        double edge,
        double rail,
        double entry,
        List<(double Y, double Probability)> exits
    )
    {
        foreach (var (y, probability) in exits)
        {
            canvas.Line(Canvas.Blue, 0.8 + (3 * probability), (edge, y), (rail, y));
            canvas.Circle(rail, y, 3.5, Canvas.Blue, Canvas.Blue);
        }

        canvas.Line(Canvas.Ink, 1.2, (rail, exits[0].Y), (rail, exits[^1].Y), (rail, entry), (edge, entry));
        canvas.Polygon(Canvas.Ink, Canvas.Ink, (edge + 1, entry), (edge + 11, entry - 4), (edge + 11, entry + 4));
    }
}
