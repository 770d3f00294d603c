namespace MarkovPolytope.Formats.Pictures;

/// <summary>Draws a chain in TikZ, as a row or a column of boxes, whichever fits a page better.</summary>
/// <remarks>
/// Neighbours are joined directly. A longer arrow runs in a lane of its own beside the boxes, forwards on one side and
/// backwards on the other. Its label is level with the gap next to its source, where no other line crosses the lane.
/// </remarks>
internal sealed class ChainTikz
{
    private const double FontSize = 8;
    private const double LabelSize = 7;
    private const double LineHeight = 10;
    private const double LoopReach = 13;

    private const string Styles = """
        box/.style={draw, rounded corners=4pt, fill=black!4, align=center, inner sep=2pt},
        arrow/.style={-stealth, rounded corners=5pt, line width=0.5pt},
        chance/.style={inner sep=1.5pt, font=\fontsize{7}{7}\selectfont}
        """;

    private readonly ChainPicture chain;
    private readonly bool isRow;
    private readonly double boxWidth;
    private readonly double labelWidth;
    private readonly Dictionary<(int From, int To), int> lanes;

    private ChainTikz(ChainPicture chain, bool isRow)
    {
        (this.chain, this.isRow) = (chain, isRow);
        boxWidth = Math.Max(64, 8 + (FontSize * chain.Boxes.Max(TextWidthOf)));
        labelWidth =
            3
            + (LabelSize * Arrows.Max(arrow => TexText.WidthOf(Labels.Number(arrow.Probability).Replace("E", "000"))));
        lanes = AssignLanes();
    }

    private IEnumerable<(int From, int To, double Probability)> Arrows =>
        chain.Boxes.SelectMany((box, type) => box.Arrows.Select(arrow => (type, arrow.Target, arrow.Probability)));

    private double BoxHeight => 8 + (LineHeight * (2 + chain.Boxes[0].Amounts.Length));

    // "Along" is the direction of the row or column, and "across" is towards the side of loops and forward arrows.
    private double BoxAlong => isRow ? boxWidth : BoxHeight;

    private double BoxAcross => isRow ? BoxHeight : boxWidth;

    private double LabelAcross => isRow ? 11 : labelWidth;

    private double Pitch => BoxAlong + (isRow ? labelWidth + 12 : 24);

    private (double Width, double Height) Size
    {
        get
        {
            double along = chain.Boxes.Length * Pitch,
                across =
                    lanes.Keys.Select(LaneAcross).Append(BoxAcross / 2).Max()
                    - lanes.Keys.Select(LaneAcross).Append(-BoxAcross / 2).Min();
            return isRow ? (along, across) : (across, along);
        }
    }

    private double Overflow => Math.Max(Size.Width / TikzFile.TextWidth, Size.Height / TikzFile.TextHeight);

    public static string Draw(ChainPicture chain)
    {
        var (row, column) = (new ChainTikz(chain, isRow: true), new ChainTikz(chain, isRow: false));
        return (row.Overflow <= Math.Max(1.1, column.Overflow) ? row : column).Draw();
    }

    private static double TextWidthOf(ChainBox box) =>
        Math.Max(1.15 * TexText.WidthOf(box.Name), box.Amounts.Select(ChainBox.TextOf).Max(TexText.WidthOf));

    /// <summary>Short arrows first, each in the lane outside all that it passes, so that few lines cross.</summary>
    private Dictionary<(int From, int To), int> AssignLanes()
    {
        Dictionary<(int, int), int> assigned = [];
        int[] forwards = new int[chain.Boxes.Length],
            backwards = new int[chain.Boxes.Length];
        foreach (var (from, to, _) in Arrows.OrderBy(arrow => Math.Abs(arrow.To - arrow.From)))
        {
            if (Math.Abs(to - from) > 1)
            {
                var gaps = new ArraySegment<int>(
                    to > from ? forwards : backwards,
                    Math.Min(from, to),
                    Math.Abs(to - from)
                );
                assigned[(from, to)] = gaps.Max();
                gaps.AsSpan().Fill(gaps.Max() + 1);
            }
        }

        return assigned;
    }

    private double LaneAcross((int From, int To) arrow)
    {
        double distance = (BoxAcross / 2) + ((lanes[arrow] + 0.5) * LabelAcross) + 8;
        return arrow.To > arrow.From ? distance + LoopReach + LabelAcross - 8 : -distance;
    }

    private string Draw()
    {
        TikzFile.RequireRoom(Size.Width, Size.Height);
        string size = $"minimum width={TikzFile.Length(boxWidth)}pt, minimum height={TikzFile.Length(BoxHeight)}pt";
        var file = new TikzFile($"{Styles},\nbox/.append style={{{size}}}");
        for (int type = 0; type < chain.Boxes.Length; type++)
        {
            ChainBox box = chain.Boxes[type];
            file.Add(
                $@"\node[box] at {At(type * Pitch, 0)} {{\textbf{{{TexText.Escape(box.Name)}}}\\"
                    + string.Concat(
                        box.Amounts.Select(line => $@"{{{TexText.Escape(line.Words)}}} {TexText.Number(line.Number)}\\")
                    )
                    + $@"$\pi={TexText.Number(box.Share)[1..]}}};"
            );
        }

        foreach (var (from, to, probability) in Arrows)
        {
            string label = $"{{{TexText.Number(probability)}}}";
            file.Add(
                from == to ? Loop(from * Pitch, label)
                : lanes.ContainsKey((from, to)) ? Detour(from, to, label)
                : Step(from * Pitch, to - from, label)
            );
        }

        file.AddTitle(chain.Title, Size.Width);
        return file.ToString();
    }

    private string Loop(double along, string label)
    {
        double edge = BoxAcross / 2,
            far = edge + (LoopReach * 4 / 3);
        return $@"\draw[arrow, sharp corners] {At(along - 4, edge)} .. controls {At(along - 11, far)} and {At(along + 11, far)} .. "
            + $"node[chance, {SideOf(1)}] {label} {At(along + 4, edge)};";
    }

    private string Step(double along, int direction, string label) =>
        $@"\draw[arrow] {At(along + (direction * BoxAlong / 2), direction * 5)} -- "
        + $"node[chance, {SideOf(direction)}] {label} {At(along + (direction * (Pitch - (BoxAlong / 2))), direction * 5)};";

    private string Detour(int from, int to, string label)
    {
        int direction = Math.Sign(to - from);
        double port = direction * ((BoxAlong / 2) - (isRow ? 10 : 6)),
            edge = direction * BoxAcross / 2,
            lane = LaneAcross((from, to)),
            start = (from * Pitch) + port,
            end = (to * Pitch) - port;
        return $@"\draw[arrow] {At(start, edge)} -- {At(start, lane)} -- {At(end, lane)} -- {At(end, edge)}; "
            + $@"\node[chance, fill=white] at {At((from + (0.5 * direction)) * Pitch, lane)} {label};";
    }

    private string SideOf(int direction) =>
        isRow ? (direction > 0 ? "above" : "below") : (direction > 0 ? "right" : "left");

    private string At(double along, double across) => isRow ? TikzFile.At(along, -across) : TikzFile.At(across, along);
}
