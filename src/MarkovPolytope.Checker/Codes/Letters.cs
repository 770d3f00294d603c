namespace MarkovPolytope.Checker;

/// <summary>A letter that a state of a channel may send. Its cost is in units of 1 / the channel's unit.</summary>
internal sealed record Letter(char Name, BigInteger Cost, int Next);

/// <summary>A channel: the letters of each state.</summary>
internal sealed record Letters(Letter[][] States, BigInteger Unit)
{
    public static Letters Bits { get; } =
        new(
            [
                [new('0', 1, 0), new('1', 1, 0)],
            ],
            1
        );

    public static Letters Read(Field channel)
    {
        Field states = channel.Only("unit", "states")["states"];
        Refutation.Unless(states.Count > 0, $"The channel has no state.");
        return new Letters(
            states.List(state =>
            {
                state.Only("name", "letters", "costs", "next")["name"].Text();
                string names = state["letters"].Text();
                Refutation.Unless(
                    names.Length > 0 && names.Distinct().Count() == names.Length,
                    $"A state of the channel has no letter, or one twice."
                );
                BigInteger[] costs = state["costs"].List(cost => cost.Positive(), names.Length);
                int[] next = state["next"].Indices(states.Count, names.Length);
                return names.Select((name, i) => new Letter(name, costs[i], next[i])).ToArray();
            }),
            channel["unit"].Positive()
        );
    }

    /// <summary>Where a path ends, and what it costs.</summary>
    public (int End, BigInteger Cost) Walk(int state, string path)
    {
        BigInteger cost = 0;
        foreach (char name in path)
        {
            Work.Spend(States[state].Length + Work.OfSum(cost.GetBitLength()));
            Letter letter = Array.Find(States[state], letter => letter.Name == name)
                ?? throw new Refutation($"A codeword or a mode leaves the channel in state {state}.");
            (state, cost) = (letter.Next, cost + letter.Cost);
        }

        return (state, cost);
    }

    public IEnumerable<string> Paths(int state, int length)
    {
        Work.Spend(200);
        return length == 0
            ? [""]
            : States[state].SelectMany(letter => Paths(letter.Next, length - 1).Select(rest => letter.Name + rest));
    }
}
