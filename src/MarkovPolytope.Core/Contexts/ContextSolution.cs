using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Contexts.Search;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Contexts;

/// <summary>A solve of a context problem, with the bound of its oracle, which is better than the solver's own if they leave a gap.</summary>
internal sealed record ContextSolution(MarkovSolution Chain, ContextBound Bound, SolveOptions Options)
{
    public static ContextSolution Of(ContextProblem problem, SolveOptions options, CancellationToken cancellation)
    {
        ContextOracle? oracle = null;
        var watched = new ContextProblem(problem.Source, problem.TreeCount) { OnOracle = made => oracle ??= made };
        MarkovSolution chain = ChainSolver.Solve(watched, options, cancellation);
        return new(chain, oracle!.Bound, options);
    }

    /// <summary>The trees that can be reached from the start, given the state of each type.</summary>
    public static List<TreeDraft> TreesOf(ContextProblem problem, Func<int, SlotState> stateOf)
    {
        var (slots, trees) = (new Slots(problem.TreeCount), new List<TreeDraft>());
        List<int> types = [0];
        Dictionary<int, int> indices = new() { [0] = 0 };
        for (int index = 0; index < types.Count; index++)
        {
            var (context, mode) = Math.DivRem(types[index], problem.TreeCount);
            SlotState state = stateOf(types[index]);
            int[] next = problem.Source.Contexts[context].Next;
            trees.Add(
                new(
                    context,
                    mode,
                    [
                        .. state
                            .LayOut()
                            .Select(
                                (bits, rank) =>
                                    (bits, IndexOf((next[rank] * problem.TreeCount) + slots.ModeOf(state.Tree[rank])))
                            ),
                    ]
                )
            );
        }

        return trees;

        int IndexOf(int type)
        {
            if (indices.TryAdd(type, types.Count))
            {
                types.Add(type);
            }

            return indices[type];
        }
    }

    public CodeProof ProofOf(ContextCode code)
    {
        CodeProof own = CodeProof.From(Chain, code.Cost, Options.Exact ? code.ExactCost : null);
        double gap = code.Cost - Bound.LowerBound;
        return own.IsOptimal || own.LowerBound >= Bound.LowerBound
            ? own
            : new(
                new PolytopePoint(Bound.X, Bound.LowerBound),
                Bound.LowerBound,
                !Options.Exact && gap <= Tolerances.Optimality * code.Cost,
                gap <= Options.Tolerance && Options.Tolerance > 0 ? SolveOutcome.WithinTolerance : Chain.Outcome
            );
    }
}
