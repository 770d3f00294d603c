namespace MarkovPolytope.Channels.Search;

/// <summary>What is known about the lowest tree of one type over one point.</summary>
/// <param name="Tree">The lowest that was found.</param>
/// <param name="LowerBound">No tree has a height below this, but for rounding.</param>
/// <param name="IsComplete">Whether the tree is within the slack of the lowest; for an exact query, is the lowest.</param>
internal sealed record TreeBounds(PlanState Tree, double LowerBound, bool IsComplete);
