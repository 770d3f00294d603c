using System.Numerics;
using MarkovPolytope.Checker;

namespace MarkovPolytope.Proofs;

/// <summary>Values that lie below their own Bellman step, for <see cref="LowerBound.OfTotal"/>.</summary>
internal static class TotalCertificate
{
    /// <returns>Null if no such values were found.</returns>
    public static Certified? Of(Model model, int[] actions, bool mustStop, Precision precision) =>
        Values(model, actions, mustStop, precision) is { } found
            ? new Certified(new { scale = found.Scale, values = found.Values }, IsTight: true)
            : null;

    public static ScaledVector? Values(Model model, int[] actions, bool mustStop, Precision precision)
    {
        Work.Start(precision.Cancellation);
        bool[]? isSure = mustStop ? model.CanStopSurely() : null,
            isEndless = mustStop ? null : model.CanGoOnForEver();
        ILookup<int, Move> reached = model
            .Reached(move => isSure is null || move.Targets.All(target => isSure[target]))
            .ToLookup(at => at.State, at => at.Move);
        bool isNeverNegative = reached.All(ofState => ofState.All(move => move.Cost.Sign >= 0));
        if (isSure?[model.Start] == false)
        {
            return null;
        }

        // Going on for ever is as good as a stop that costs nothing. Where no cost is negative, nothing is better.
        Move[][] usable =
        [
            .. Enumerable
                .Range(0, model.Count)
                .Select(state =>
                    !reached.Contains(state) || (isEndless?[state] == true && isNeverNegative) ? [Move.Stop(0)]
                    : isEndless?[state] == true ? [.. reached[state], Move.Stop(0)]
                    : reached[state].ToArray()
                ),
        ];

        // No margin can be taken from a cycle that costs nothing, so its states must have one value.
        var (partOf, count, isInside) = MoveRows.EndComponents(
            usable,
            move => move.Cost.Sign == 0 && !move.CanStop,
            precision.Cancellation
        );
        int[] merged = [.. partOf.Select(part => part + 1), 0],
            chosen = new int[count + 1];
        List<Move>[] moves =
        [
            [new Move(0, 1, [0], [1], 1, CanStop: false)],
            .. Enumerable.Range(0, count).Select(_ => new List<Move>()),
        ];
        for (int state = 0; state < model.Count; state++)
        {
            foreach (Move move in usable[state].Where(move => !isInside(state, move)))
            {
                chosen[merged[state]] = ReferenceEquals(move, model.Moves[state][actions[state]])
                    ? moves[merged[state]].Count
                    : chosen[merged[state]];
                BigInteger stopping = move.Weights.Aggregate(move.Total, BigInteger.Subtract);
                moves[merged[state]]
                    .Add(
                        (
                            move.CanStop
                                ? move with
                                {
                                    Targets = [.. move.Targets, model.Count],
                                    Weights = [.. move.Weights, stopping],
                                }
                                : move
                        ).Renumbered(merged)
                    );
            }
        }

        ScaledVector found = Refinement.Solve(
            Array.ConvertAll(moves, list => list.ToArray()),
            chosen,
            merged[model.Start],
            precision
        );
        BigInteger[] values = [.. merged[..^1].Select(part => found.Values[part] - found.Values[0])];
        return found.IsTight
            ? found with
            {
                Values = isNeverNegative ? Array.ConvertAll(values, value => BigInteger.Max(0, value)) : values,
            }
            : null;
    }
}
