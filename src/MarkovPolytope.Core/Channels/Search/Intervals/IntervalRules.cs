using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels.Search.Intervals;

/// <summary>A grammar over one point x. Of the seats that leave the same region, only the cheapest is kept.</summary>
internal sealed class IntervalRules
{
    /// <summary>The pieces in the table of a light run, where little is to be gained.</summary>
    public const int InnerPieces = 16;

    private readonly int seatCount;

    public IntervalRules(TreeGrammar grammar, double[] x, bool[] allowed)
    {
        Grammar = grammar;
        Seats = Array.ConvertAll(grammar.Regions, rules =>
            rules
                .Seats.Where(seat => allowed[seat.Type])
                .OrderBy(seat => x[seat.Type])
                .DistinctBy(seat => seat.Rest)
                .Select(seat => (x[seat.Type], Left: seat.Rest, seat))
                .ToArray()
        );
        seatCount = Seats.Sum(seats => seats.Length);
    }

    public TreeGrammar Grammar { get; }

    public (double X, int Left, Seat Seat)[][] Seats { get; }

    /// <summary>The work of all intervals of one length in a row of pieces. A step does four of them.</summary>
    public long WorkOfLength(int pieceCount, int length) =>
        20
        + (
            (pieceCount - length + 4L)
            / 4
            * (seatCount + ((length + 8L) * Grammar.Regions.Length))
            / (Work.StepsPerUnit / 2)
        );

    public long WorkOfTable(int pieceCount) =>
        Enumerable.Range(1, pieceCount).Sum(length => WorkOfLength(pieceCount, length));
}
