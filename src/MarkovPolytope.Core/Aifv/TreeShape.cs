namespace MarkovPolytope.Aifv;

/// <summary>A tree as the number of symbols in each slot, which is all that its cost depends on.</summary>
/// <remarks>
/// Symbols fill the slots likeliest first. Slots are in order of level, and within a level in the order of
/// degree 0, m − 1, m − 2, …, 1, except round an escape that had to change places to be a leaf.
/// A shape is an extended tree: it may leave nodes unused, 0^k1 among them.
/// </remarks>
/// <param name="Type">The tree's type k.</param>
/// <param name="Slots">The slots that hold a symbol, in order.</param>
internal sealed record TreeShape(int Type, Slot[] Slots);

/// <summary><paramref name="Count"/> master nodes of one degree on one level.</summary>
internal readonly record struct Slot(int Level, int Degree, int Count);
