using System.Numerics;
using MarkovPolytope.Chains;
using MarkovPolytope.Checker;

namespace MarkovPolytope.Proofs;

/// <summary>The checker's moves in the form that the solver's graph algorithms and linear solvers take.</summary>
internal static class MoveRows
{
    /// <summary>The move among other states, where several old ones may have become one.</summary>
    public static Move Renumbered(this Move move, int[] newStates)
    {
        int[] targets = Array.ConvertAll(move.Targets, target => newStates[target]);
        BigInteger[] weights = [.. move.Weights];
        Array.Sort(targets, weights);
        int count = 0;
        for (int i = 0; i < targets.Length; i++)
        {
            bool repeats = count > 0 && targets[count - 1] == targets[i];
            (targets[repeats ? count - 1 : count], weights[repeats ? count - 1 : count]) = (
                targets[i],
                repeats ? weights[count - 1] + weights[i] : weights[i]
            );
            count += repeats ? 0 : 1;
        }

        return move with
        {
            Targets = targets[..count],
            Weights = weights[..count],
        };
    }

    /// <summary>The moves as rows without costs. Their targets must be ascending.</summary>
    public static StateRows Of(Move[][] moves)
    {
        var (firstRows, starts, targets, chances) = (
            new List<int> { 0 },
            new List<int> { 0 },
            new List<int>(),
            new List<double>()
        );
        foreach (Move[] ofState in moves)
        {
            foreach (Move move in ofState)
            {
                targets.AddRange(move.Targets);
                chances.AddRange(
                    move.Weights.Select(weight => Math.Max(double.Epsilon, Fraction.Quotient(weight, move.Total)))
                );
                starts.Add(targets.Count);
            }

            firstRows.Add(starts.Count - 1);
        }

        return new StateRows([.. firstRows], new double[starts.Count - 1], [.. starts], [.. targets], [.. chances]);
    }

    /// <summary>The end components of some moves, with each other state as a part by itself.</summary>
    /// <returns>The part of each state, and whether a move stays within an end component.</returns>
    public static (int[] PartOf, int Count, Func<int, Move, bool> IsInside) EndComponents(
        Move[][] moves,
        Func<Move, bool> mayStay,
        CancellationToken cancellation
    )
    {
        // Each state gets one more row, so that none is without.
        int[] same = [.. Enumerable.Range(0, moves.Length)];
        Move[][] staying =
        [
            .. moves.Select(
                (ofState, state) =>
                    (Move[])
                        [
                            new(0, 1, [state], [1], 1, CanStop: false),
                            .. ofState.Where(mayStay).Select(move => move.Renumbered(same)),
                        ]
            ),
        ];
        StrongParts parts = new EndComponents(Of(staying), new SearchLimits(null, cancellation)).Parts;
        int[] partOf = parts.PartOf;
        return (partOf, parts.Count, (state, move) =>
            mayStay(move) && move.Targets.All(target => partOf[target] == partOf[state])
        );
    }
}
