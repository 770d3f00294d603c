namespace MarkovPolytope.Checker;

/// <summary>Numbers the sets of paths of a channel, so that sets that differ only in the names of letters are one.</summary>
/// <remarks>A shape is its branches: for each first letter, the cost, and the shape of what may follow.</remarks>
internal sealed class Shapes
{
    /// <summary>The shape of the empty set.</summary>
    public const int None = -1;

    private readonly Letters channel;
    private readonly int delay;
    private readonly int[] whole;
    private readonly List<Branch[]> branches = [];
    private readonly Dictionary<string, int> numbers = [];
    private readonly Dictionary<(int, int), HashSet<(int, int)>> cuts = [];

    public Shapes(Letters channel, int delay)
    {
        (this.channel, this.delay, whole) = (channel, delay, new int[channel.States.Length]);

        // States are told apart by their branches until no more can be. Those that remain together have one shape.
        for (int known = 0; known < Math.Max(1, branches.Count); )
        {
            known = Math.Max(1, branches.Count);
            branches.Clear();
            numbers.Clear();
            Array
                .ConvertAll(channel.States, letters =>
                    Make(letters.Select(letter => new Branch(letter.Cost, whole[letter.Next])))
                )
                .CopyTo(whole, 0);
        }
    }

    /// <summary>The shape with one more branch.</summary>
    public int With(int shape, BigInteger cost, int below) =>
        below == None ? shape : Make([.. shape == None ? [] : branches[shape], new Branch(cost, below)]);

    /// <summary>The shape of all that starts with some paths from a state, each of the given length.</summary>
    public int Of(int state, IEnumerable<string> paths, int length)
    {
        ILookup<char, string>? byLetter = length == 0 ? null : paths.ToLookup(path => path[0], path => path[1..]);
        return !paths.Any() ? None
            : byLetter is null ? whole[state]
            : channel
                .States[state]
                .Aggregate(None, (shape, letter) =>
                    With(shape, letter.Cost, Of(letter.Next, byLetter[letter.Name], length - 1))
                );
    }

    /// <summary>The rules among the listed modes, which must hold the start and all that a rule leads to.</summary>
    public Grammar GrammarOf(Field modes)
    {
        int[] shapes = modes.List(mode =>
        {
            int state = mode.Only("state", "paths")["state"].Index(channel.States.Length);
            string[] paths = mode["paths"].List(path => path.Text());
            Refutation.Unless(
                paths.Length > 0 && paths.All(path => path.Length == delay),
                $"A mode needs paths that are as long as the delay."
            );
            Array.ForEach(paths, path => channel.Walk(state, path));
            Work.Spend(100L * paths.Length * delay);
            return Of(state, paths, delay);
        });
        var modeOf = new Dictionary<int, int>();
        Refutation.Unless(shapes.All(shape => modeOf.TryAdd(shape, modeOf.Count)), $"Two modes have the same shape.");
        int ModeOf(int shape) =>
            modeOf.TryGetValue(shape, out int mode)
                ? mode
                : throw new Refutation("A mode that a code could use is not listed.");
        ModeOf(whole[0]);
        return new Grammar(Array.ConvertAll(shapes, shape =>
            {
                Seat[] seats =
                [
                    .. from cut in Cuts(shape, delay)
                    where cut.Taken != None
                    let seat = new Seat(ModeOf(cut.Taken), cut.Left == None ? null : new Branch(0, ModeOf(cut.Left)))
                    orderby seat.Mode, seat.Rest?.Region ?? None
                    select seat,
                ];
                Refutation.Unless(
                    !seats.Any(seat => seat.Rest?.Region <= modeOf[shape]),
                    $"A mode is listed after a part of it."
                );
                return new Region(
                    seats,
                    Array.ConvertAll(branches[shape], branch => branch with { Region = ModeOf(branch.Region) })
                );
            }), shapes.Length);
    }

    /// <summary>Every way to cut a shape in two by its first few letters.</summary>
    private HashSet<(int Taken, int Left)> Cuts(int shape, int length)
    {
        if (!cuts.TryGetValue((shape, length), out HashSet<(int Taken, int Left)>? found))
        {
            found = length == 0 ? [(shape, None), (None, shape)] : [(None, None)];
            foreach (var (cost, below) in length == 0 ? [] : branches[shape])
            {
                Work.Foresee(1_000L * found.Count * Cuts(below, length - 1).Count);
                found =
                [
                    .. from cut in found
                    from part in Cuts(below, length - 1)
                    select (With(cut.Taken, cost, part.Taken), With(cut.Left, cost, part.Left)),
                ];
            }

            cuts[(shape, length)] = found;
        }

        return found;
    }

    private int Make(IEnumerable<Branch> unsorted)
    {
        Branch[] sorted = [.. unsorted.OrderBy(branch => branch.Cost).ThenBy(branch => branch.Region)];
        Work.Spend(500 + sorted.Sum(branch => 100 + (4 * branch.Cost.GetBitLength())));
        string key = string.Join(' ', sorted.Select(branch => $"{branch.Cost:x}:{branch.Region}"));
        if (numbers.TryAdd(key, branches.Count))
        {
            branches.Add(sorted);
        }

        return numbers[key];
    }
}
