using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovPolytope.Parsing.Coding;

/// <summary>The tables of a code's trees, each built when it is first met, and the way of some codewords through them.</summary>
internal sealed class TreeTables
{
    private const int Lanes = 4;
    private const int LeastInLane = 64;

    // No word has this step, since an empty word never leads to tree 0.
    private const ushort Unbuilt = 0;

    private readonly IReadOnlyList<ParsingTree> trees;
    private readonly WordTable?[] tables;

    // The steps of a tree that has no table yet are all Unbuilt, which keeps calls and tests out of the lookups.
    private readonly ushort[][] stepsOf;

    public TreeTables(IReadOnlyList<ParsingTree> trees)
    {
        (this.trees, tables, stepsOf) = (trees, new WordTable?[trees.Count], new ushort[trees.Count][]);
        Array.Fill(stepsOf, new ushort[trees[0].Words.Count]);
    }

    /// <summary>By tree. Each tree that <see cref="FindSteps"/> has passed through has its table.</summary>
    public ReadOnlySpan<WordTable?> Built => tables;

    /// <summary>Looks up the step of each codeword, starting in a given tree.</summary>
    public void FindSteps(int tree, ReadOnlySpan<ushort> codewords, Span<ushort> steps)
    {
        steps = steps[..codewords.Length];
        FollowInLanes(tree, codewords, steps);
        for (int at; (at = steps.IndexOf(Unbuilt)) >= 0; FollowInLanes(tree, codewords, steps))
        {
            tree = at == 0 ? tree : WordTable.NextTree(steps[at - 1]);
            codewords = codewords[at..];
            steps = steps[at..];

            // Two threads may both build a table, and either's will do.
            WordTable table = tables[tree] ??= new WordTable(trees[tree]);
            Volatile.Write(ref stepsOf[tree], table.Steps);
        }

        // Whoever has seen another thread's steps must see its table too.
        Interlocked.MemoryBarrier();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Follow(ushort[][] stepsOf, int tree, int codeword, out ushort step)
    {
        Debug.Assert((uint)tree < (uint)stepsOf.Length, "A step leads to one of the code's trees.");
        int found = Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(stepsOf), (uint)tree)[codeword];
        step = (ushort)found;
        return WordTable.NextTree(found);
    }

    /// <summary>Follows the first four lanes of this length, each from tree 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Guess(ushort[][] stepsOf, ReadOnlySpan<ushort> codewords, Span<ushort> steps, int length)
    {
        ref ushort from = ref MemoryMarshal.GetReference(codewords[..(Lanes * length)]),
            to = ref MemoryMarshal.GetReference(steps[..(Lanes * length)]);
        nint lane = length;
        int first = 0,
            second = 0,
            third = 0,
            fourth = 0;
        for (int left = length; left > 0; left--, from = ref Unsafe.Add(ref from, 1), to = ref Unsafe.Add(ref to, 1))
        {
            first = Follow(stepsOf, first, from, out to);
            second = Follow(stepsOf, second, Unsafe.Add(ref from, lane), out Unsafe.Add(ref to, lane));
            third = Follow(stepsOf, third, Unsafe.Add(ref from, 2 * lane), out Unsafe.Add(ref to, 2 * lane));
            fourth = Follow(stepsOf, fourth, Unsafe.Add(ref from, 3 * lane), out Unsafe.Add(ref to, 3 * lane));
        }
    }

    /// <summary>
    /// Each lookup needs the one before, and many trees overflow the nearest caches. So four lanes are followed at once,
    /// from a guess. A wrong guess soon falls into the true trees by chance, and only its start is done again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowInLanes(int tree, ReadOnlySpan<ushort> codewords, Span<ushort> steps)
    {
        int lane = codewords.Length < Lanes * LeastInLane ? 0 : codewords.Length / Lanes;
        Guess(stepsOf, codewords, steps, lane);
        for (int start = 0; start < Lanes * lane; start += lane)
        {
            for (int at = start, guessed = 0; at < start + lane && tree != guessed; at++)
            {
                guessed = WordTable.NextTree(steps[at]);
                tree = Follow(stepsOf, tree, codewords[at], out steps[at]);
            }

            tree = WordTable.NextTree(steps[start + lane - 1]);
        }

        for (int at = Lanes * lane; at < codewords.Length; at++)
        {
            tree = Follow(stepsOf, tree, codewords[at], out steps[at]);
        }
    }
}
