using MarkovPolytope.Chains;

namespace MarkovPolytope.Reference;

/// <summary>Builds a decision problem from weights, through the public sparse interface.</summary>
internal sealed class ModelBuilder(int typeCount)
{
    private readonly ListedProblemBuilder builder = new(typeCount);

    /// <summary>The problem whose types each get their states from <paramref name="addStates"/>.</summary>
    public static ListedProblem Of(int typeCount, Action<ModelBuilder, int> addStates)
    {
        var model = new ModelBuilder(typeCount);
        for (int type = 0; type < typeCount; type++)
        {
            addStates(model, type);
        }

        return model.builder.Build();
    }

    /// <summary>The same problem with its types in a random order.</summary>
    public static ListedProblem Shuffled(ListedProblem problem, Random random, out int[] newIndices)
    {
        int[] renamed = newIndices = [.. Enumerable.Range(0, problem.TypeCount)];
        random.Shuffle(renamed);
        return Of(problem.TypeCount, (model, type) =>
        {
            foreach (MarkovState state in problem.GetStates(type))
            {
                model.builder.AddState(
                    renamed[type],
                    state.Cost,
                    Array.ConvertAll(state.Targets, target => renamed[target]),
                    state.Probabilities,
                    null
                );
            }
        });
    }

    /// <summary>Adds a state. A target beyond the first or last type means that type, and weights of one target add up.</summary>
    public void Add(int type, double cost, params ReadOnlySpan<(int Target, double Weight)> moves)
    {
        Span<int> targets = stackalloc int[moves.Length];
        Span<double> shares = stackalloc double[moves.Length];
        var (count, total) = (0, 0.0);
        foreach (var (wanted, weight) in moves)
        {
            int target = Math.Clamp(wanted, 0, typeCount - 1),
                at = targets[..count].IndexOf(target) is >= 0 and int known ? known : count++;
            (targets[at], shares[at], total) = (target, shares[at] + weight, total + weight);
        }

        foreach (ref double share in shares)
        {
            share /= total;
        }

        builder.AddState(type, cost, targets[..count], shares[..count], null);
    }
}

/// <summary>The integers of NumPy's default_rng(1), so that a model has the same optimum here as in Python.</summary>
internal sealed class NumPyRandom
{
    private static readonly UInt128 Multiplier = new(0x2360ED051FC65DA4, 0x4385DF649FCCF645);
    private static readonly UInt128 Increment = new(0x922AF2DA2645F895, 0xA19857B95740937B);

    private UInt128 state = new(0x9C5B484BFEDB756C, 0x2A6E7D6F320FBC7E);
    private uint? spare;

    /// <summary>Integers from <paramref name="least"/> to below <paramref name="end"/>, by Lemire's method.</summary>
    public int[] Integers(int least, int end, int count)
    {
        var values = new int[count];
        uint range = (uint)(end - least);
        for (int i = 0; i < count; )
        {
            ulong scaled = (ulong)Next() * range;
            if ((uint)scaled >= (0 - range) % range)
            {
                values[i++] = least + (int)(scaled >> 32);
            }
        }

        return values;
    }

    /// <summary>Half of an output of PCG64.</summary>
    private uint Next()
    {
        if (spare is { } half)
        {
            spare = null;
            return half;
        }

        state = (state * Multiplier) + Increment;
        ulong output = ulong.RotateRight((ulong)(state >> 64) ^ (ulong)state, (int)(state >> 122));
        spare = (uint)(output >> 32);
        return (uint)output;
    }
}
