namespace MarkovPolytope.Checker;

/// <summary>Lower bounds on what any policy of a model costs from its start. Upper bounds are these, on a negated policy.</summary>
internal static class LowerBound
{
    /// <summary>The long-run cost for each unit of time.</summary>
    /// <remarks>
    /// A run ends in an end component. The ranks show that its moves are all among those that keep the rank. The gain,
    /// whose mean never falls, is constant there, and each of those moves costs at least the gain plus the least excess.
    /// </remarks>
    public static Ratio OfMean(Model model, Field certificate)
    {
        certificate.Only("scale", "values", "ranks", "gains");
        BigInteger scale = certificate["scale"].Positive();
        BigInteger[] values = certificate["values"].Wholes(model.Count);
        BigInteger[]? gains = certificate.Find("gains")?.Wholes(model.Count);
        int[] ranks = certificate.Find("ranks")?.Indices(int.MaxValue, model.Count) ?? new int[model.Count];
        Ratio? excess = null;
        foreach (var (state, move) in model.Reached(_ => true))
        {
            Refutation.Unless(
                gains is null || move.Weigh(gains) >= Work.Times(move.Total, gains[state]),
                $"An action of state {state} lowers the mean of the gains."
            );
            int rank = ranks[state];
            if (Array.Exists(move.Targets, target => ranks[target] != rank))
            {
                Refutation.Unless(
                    move.Targets.Any(target => ranks[target] < rank),
                    $"An action of state {state} only raises the rank."
                );
                continue;
            }

            Ratio slack = move.Slack(state, values, scale);
            if (move.Time.Sign == 0)
            {
                Refutation.Unless(
                    slack.Sign >= 0,
                    $"An action of state {state} takes no time, and has a negative slack."
                );
                continue;
            }

            Ratio rate = move.Time.Numerator == move.Time.Denominator ? slack : slack / move.Time;
            excess = Ratio.Min(excess, gains is null ? rate : rate - new Ratio(gains[state], scale));
        }

        return new Ratio(gains?[model.Start] ?? 0, scale) + (excess ?? throw new Refutation("Time never passes."));
    }

    /// <summary>The total until a stop: of the policies that stop surely, or else of all, where only stops cost anything.</summary>
    public static Ratio OfTotal(Model model, Field certificate, bool mustStop)
    {
        certificate.Only("scale", "values");
        BigInteger scale = certificate["scale"].Positive();
        BigInteger[] values = certificate["values"].Wholes(model.Count);
        bool[]? isSure = mustStop ? model.CanStopSurely() : null,
            isEndless = mustStop ? null : model.CanGoOnForEver();
        Refutation.Unless(isSure?[model.Start] != false, $"A goal is not reached surely.");
        foreach (
            var (state, move) in model.Reached(move => isSure is null || move.Targets.All(target => isSure[target]))
        )
        {
            Refutation.Unless(
                move.Slack(state, values, scale).Sign >= 0,
                $"An action of state {state} has a negative slack."
            );
            Refutation.Unless(
                isEndless?[state] != true || values[state].Sign <= 0,
                $"State {state} has a value above 0, though a run from it need never stop."
            );
        }

        return new Ratio(values[model.Start], scale);
    }

    /// <summary>The total of some steps, by backward induction that rounds down.</summary>
    /// <param name="model">The moves.</param>
    /// <param name="steps">The horizon.</param>
    /// <param name="certificate">The scale. Without one, each step is counted at the least cost of any move.</param>
    /// <param name="movesAt">The moves of a state at a step, which is asked for from the last step to the first.</param>
    public static Ratio OfHorizon(Model model, int steps, Field certificate, Func<int, int, Move[]> movesAt)
    {
        IEnumerable<Move> all = model.Moves.SelectMany(moves => moves);
        if (certificate.Only("scale").Find("scale")?.Positive() is not { } scale)
        {
            return all.Aggregate((Ratio)0, (least, move) => Ratio.Min(least, move.Cost)) * steps;
        }

        Work.Spend(
            model.Count
                * 2
                * Work.OfKeeping(scale.GetBitLength() + Work.MostBits(all.Select(move => move.Cost.Numerator)))
        );
        Work.Foresee((BigInteger)steps * model.Count * 6 * Work.OfProduct(scale.GetBitLength(), 0));
        var (values, earlier) = (new BigInteger[model.Count], new BigInteger[model.Count]);
        for (int step = steps - 1; step >= 0; step--, (values, earlier) = (earlier, values))
        {
            for (int state = 0; state < model.Count; state++)
            {
                BigInteger? least = null;
                foreach (Move move in movesAt(step, state))
                {
                    BigInteger value = ((move.Cost * scale) + new Ratio(move.Weigh(values), move.Total)).Floor();
                    least = least < value ? least : value;
                }

                earlier[state] = least!.Value;
            }
        }

        return new Ratio(values[model.Start], scale);
    }
}
