using System.Runtime.CompilerServices;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels.Coding;

/// <summary>Numbers the letters of a channel, for tables that have a column for each.</summary>
internal sealed class LetterTable
{
    private readonly Channel channel;

    public LetterTable(Channel channel)
    {
        this.channel = channel;
        Columns = new ushort[channel.Alphabet.Max() + 1];
        Array.Fill(Columns, (ushort)Foreign);
        for (int column = 0; column < channel.Alphabet.Length; column++)
        {
            Columns[channel.Alphabet[column]] = (ushort)column;
        }
    }

    /// <summary>The column of each character up to the highest letter.</summary>
    public ushort[] Columns { get; }

    /// <summary>The last column, for all characters that are not letters.</summary>
    public int Foreign => channel.Alphabet.Length;

    public int Width => Foreign + 1;

    /// <summary>The cost of a path from the start. Each edge is counted first, so that no rounding builds up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double CostOf(string path)
    {
        var nextRow = new int[channel.Edges.Length * Width];
        var costs = new Fraction[nextRow.Length];
        for (int state = 0; state < channel.Edges.Length; state++)
        {
            foreach (ChannelEdge edge in channel.Edges[state])
            {
                int cell = (state * Width) + Columns[edge.Letter];
                (nextRow[cell], costs[cell]) = (edge.Target * Width, edge.ExactCost);
            }
        }

        var (counts, columns, row) = (new int[nextRow.Length], Columns, 0);
        foreach (char letter in path)
        {
            int cell = row + columns[letter];
            counts[cell]++;
            row = nextRow[cell];
        }

        Fraction total = 0;
        for (int cell = 0; cell < counts.Length; cell++)
        {
            total = counts[cell] > 0 ? total + (costs[cell] * counts[cell]) : total;
        }

        return total.ToDouble();
    }
}
