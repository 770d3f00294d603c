using System.Numerics;
using MarkovPolytope.Checker;

namespace MarkovPolytope.Proofs;

/// <summary>Values in each end component, and the ranks and gains that join them, for <see cref="LowerBound.OfMean"/>.</summary>
internal static class MeanCertificate
{
    public static Certified Of(Model model, int[] actions, Precision precision)
    {
        Work.Start(precision.Cancellation);
        HashSet<int> reached = [.. model.Reached(_ => true).Select(at => at.State)];
        Move[][] moves = [.. model.Moves.Select((ofState, state) => reached.Contains(state) ? ofState : [])];
        var (partOf, count, isInside) = MoveRows.EndComponents(moves, _ => true, precision.Cancellation);
        Move[][] inside = [.. moves.Select((ofState, state) => Array.FindAll(ofState, move => isInside(state, move)))];
        int[] place = new int[model.Count];
        Component[] components =
        [
            .. Enumerable
                .Range(0, model.Count)
                .Where(state => inside[state].Length > 0)
                .GroupBy(state => partOf[state])
                .Select(part => Solve([.. part])),
        ];

        Component Solve(int[] states)
        {
            for (int at = 0; at < states.Length; at++)
            {
                place[states[at]] = at;
            }

            Move[][] own = Array.ConvertAll(states, state =>
                Array.ConvertAll(inside[state], move => move.Renumbered(place))
            );
            int[] chosen = Array.ConvertAll(states, state =>
                Math.Max(0, Array.FindIndex(inside[state], move => ReferenceEquals(move, moves[state][actions[state]])))
            );

            // Values of 0 are exact for a single state, and wherever the cheapest moves can be kept to.
            var flat = new ScaledVector(new BigInteger[states.Length], 1, IsTight: true);
            ScaledVector found = states.Length == 1 ? flat : Refinement.Solve(own, chosen, null, precision);
            (Ratio? gain, Ratio? flatGain) = (GainAt(own, found, precision), GainAt(own, flat, precision));
            return flatGain >= gain || gain is null
                ? new Component(states, flat with { IsTight = found.IsTight }, flatGain)
                : new Component(states, found, gain);
        }

        Ratio[] known = [.. components.Select(component => component.Gain).OfType<Ratio>()];
        bool isEven = known.All(gain =>
            gain - known[0] is var difference
            && (difference.Sign == 0 || (!precision.IsExact && difference.Exponent() < 2 - precision.Bits))
        );
        ScaledVector? gains = isEven ? null : Gains(model, actions, components, precision);
        BigInteger scale = Wholes.CommonMultiple([
            gains?.Scale ?? 1,
            .. components.Select(component => component.Vector.Scale),
        ]);
        var values = new BigInteger[model.Count];
        foreach (
            var (state, value) in components.SelectMany(component => component.States.Zip(component.Vector.At(scale)))
        )
        {
            values[state] = value;
        }

        return new Certified(
            new
            {
                scale,
                values,
                ranks = components is [var one] && one.States.Length == reached.Count
                    ? null
                    : Ranks(moves, partOf, count, isInside),
                gains = gains?.At(scale),
            },
            components.All(component => component.Vector.IsTight) && (isEven || gains is not null)
        );
    }

    /// <summary>The least slack for each unit of time; null if no move takes time, or one that takes none fails.</summary>
    public static Ratio? GainAt(Move[][] moves, ScaledVector vector, Precision precision)
    {
        Ratio? least = null;
        for (int state = 0; state < moves.Length; state++)
        {
            Work.Start(precision.Cancellation);
            foreach (Move move in moves[state])
            {
                Ratio slack = move.Slack(state, vector.Values, vector.Scale);
                if (move.Time.Sign == 0 && slack.Sign < 0)
                {
                    return null;
                }

                least = move.Time.Sign == 0 ? least : Ratio.Min(least, slack / move.Time);
            }
        }

        return least;
    }

    /// <summary>The least mean gain of the component in which a run ends. That is a total, which is paid on staying.</summary>
    private static ScaledVector? Gains(Model model, int[] actions, Component[] components, Precision precision)
    {
        Move[][] moves = Array.ConvertAll(model.Moves, ofState =>
            Array.ConvertAll(ofState, move => move with { Cost = 0 })
        );
        foreach (Component component in components.Where(component => component.Gain is not null))
        {
            moves[component.States[0]] = [.. moves[component.States[0]], Move.Stop(component.Gain!.Value)];
        }

        return TotalCertificate.Values(new Model(moves, model.Start), actions, mustStop: true, precision);
    }

    /// <summary>A part gets its rank once each move that leaves it can lead to a part that has one.</summary>
    private static int[] Ranks(Move[][] moves, int[] partOf, int count, Func<int, Move, bool> isInside)
    {
        (int Part, Move Move)[] exits =
        [
            .. moves.SelectMany(
                (ofState, state) => ofState.Where(move => !isInside(state, move)).Select(move => (partOf[state], move))
            ),
        ];
        ILookup<int, int> into = exits
            .SelectMany((exit, at) => exit.Move.Targets.Select(target => (partOf[target], at)))
            .ToLookup(edge => edge.Item1, edge => edge.at);
        var (ranks, open, isSettled) = (new int[count], new int[count], new bool[exits.Length]);
        Array.ForEach(exits, exit => open[exit.Part]++);
        var pending = new Queue<int>(Enumerable.Range(0, count).Where(part => open[part] == 0));
        while (pending.TryDequeue(out int part))
        {
            foreach (int at in into[part].Where(at => !isSettled[at]))
            {
                isSettled[at] = true;
                if (--open[exits[at].Part] == 0)
                {
                    ranks[exits[at].Part] = ranks[part] + 1;
                    pending.Enqueue(exits[at].Part);
                }
            }
        }

        return Array.ConvertAll(partOf, part => ranks[part]);
    }

    private sealed record Component(int[] States, ScaledVector Vector, Ratio? Gain);
}
