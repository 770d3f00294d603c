using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Benchmarks.Design;

/// <summary>The AIFV problem with another search for the cheapest tree, so that it runs in the product's own outer loop.</summary>
/// <param name="falling">The probabilities.</param>
/// <param name="treeCount">m.</param>
/// <param name="findTree">Gives the cheapest tree of a type over x, or null if it gives up.</param>
internal sealed class PeerProblem(double[] falling, int treeCount, Func<double[], int, TreeShape?> findTree)
    : MarkovProblem(NumberedTypes(treeCount)),
        IStateOracle<double>
{
    private readonly RankedProbabilities symbols = new(falling);

    internal override Box Domain => Box.Cube(TypeCount, 0, 1);

    internal override double[] StartingPoint => TreeProblem.IdealPoint(TypeCount);

    internal override bool SupportsExact => false;

    internal override bool SupportsRestriction => false;

    /// <summary>The optimal cost, or null if the search gave up.</summary>
    public double? Solve()
    {
        try
        {
            // An integer solver's own tolerances are about this large.
            return ChainSolver.Solve(this, new SolveOptions { Method = SolveMethod.Iterative, Tolerance = 1e-8 }).Cost;
        }
        catch (TimeoutException)
        {
            return null;
        }
    }

    public OracleAnswer<double>[] FindLowest(OracleQuery<double> query) =>
        [
            .. Enumerable
                .Range(0, TypeCount)
                .Select(type =>
                    query.AnswerWith(
                        TreeState.Of(findTree(query.X, type) ?? throw new TimeoutException(), TypeCount, symbols, null)
                    )
                ),
        ];

    internal override IStateOracle<double> CreateOracle(SearchLimits limits) => this;
}
