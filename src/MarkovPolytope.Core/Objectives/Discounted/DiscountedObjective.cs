using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>The expected total of all steps, with step t weighted by γ^t. Its form needs no further reduction.</summary>
internal sealed class DiscountedObjective(Terms terms) : TotalObjective(terms);
