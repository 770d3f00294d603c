namespace MarkovPolytope.Parsing.Trees;

/// <summary>Neighbouring children that are all the same node of a forest.</summary>
internal readonly record struct Run(int Node, int Count);

/// <summary>A node of a parsing tree, with all that is under it. Symbols are known by their ranks.</summary>
/// <param name="First">The symbol of its first child: the tree's type at a root, and otherwise 0.</param>
/// <param name="End">The first symbol for which it has no child.</param>
/// <param name="Runs">Its children, in the order of their symbols.</param>
/// <param name="IsWord">Whether it is a word. Words are numbered as in a dictionary, so it precedes those under it.</param>
/// <param name="NextTree">If it is a word, the tree that follows it.</param>
/// <param name="WordCount">The words at and under it.</param>
/// <param name="Height">The most symbols from it down to a word.</param>
internal sealed record ParseNode(int First, int End, Run[] Runs, bool IsWord, int NextTree, int WordCount, int Height);

/// <summary>An edge from a node to a child.</summary>
/// <param name="Rank">Its symbol.</param>
/// <param name="Node">The child's place in the forest.</param>
/// <param name="WordsBefore">The words at and under the parent that come before the child's.</param>
internal readonly record struct ParseEdge(int Rank, int Node, int WordsBefore);
