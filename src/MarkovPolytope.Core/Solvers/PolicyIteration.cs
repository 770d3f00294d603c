using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// The paper's iterative algorithm, which is Howard's policy iteration: take the lowest states over x, and move x to where their
/// hyperplanes meet. It keeps the current state on a tie, and ends when x repeats, which finitely many chains make certain.
/// </summary>
/// <remarks>While a chain is split into parts of different cost, states that lead to cheaper parts come first (Howard's multichain rule).</remarks>
internal static class PolicyIteration
{
    // Far from the top a rough answer moves x as well as a proved one, and a searching oracle gives it much sooner.
    private const double FirstSlack = 4e-3;
    private const double SlackPerImprovement = 1.0 / 32;

    // A point this little outside the domain is there by rounding.
    private const double DomainRounding = 1e-9;

    /// <param name="certificate">Receives the chains and the points.</param>
    /// <param name="chain">The chain to start from, or null for the problem's starting point.</param>
    /// <param name="roughAtFirst">Whether early rounds may take states that are not quite the lowest.</param>
    /// <returns>The last chain, and whether the domain kept x from going to its intersection.</returns>
    public static (ChainAnalysis<T> Chain, bool IsConfined) Run<T>(
        Certificate<T> certificate,
        ChainAnalysis<T>? chain,
        bool roughAtFirst
    )
        where T : struct, IComparable<T> => new Iteration<T>(certificate, roughAtFirst).From(chain);

    private sealed class Iteration<T>(Certificate<T> certificate, bool roughAtFirst)
        where T : struct, IComparable<T>
    {
        private readonly SolveRun run = certificate.Run;
        private readonly List<(T[] X, T[]? Gains, double Slack)> visited = [];
        private double roughSlack = roughAtFirst ? FirstSlack : 0;
        private bool isConfined;
        private bool hasNotedConfinement;

        private double LeastSlack => Scalar.IsExact<T>() ? 0 : run.Options.Tolerance / 2;

        public (ChainAnalysis<T> Chain, bool IsConfined) From(ChainAnalysis<T>? chain)
        {
            for (OracleQuery<T> at = IntersectionOf(chain); !WasVisited(at); at = IntersectionOf(chain))
            {
                OracleAnswer<T>[] lowest = FindLowestStates(at);
                chain = Evaluate(lowest, chain);
                certificate.RecordStep(at.X);
                if (certificate.ShouldStop)
                {
                    return (chain, false);
                }

                TightenSlack(at.Slack, lowest);
            }

            return (chain!, isConfined);
        }

        /// <summary>The query at the point where the chain's hyperplanes meet, or at the start.</summary>
        private OracleQuery<T> IntersectionOf(ChainAnalysis<T>? chain) =>
            new(WithinDomain(chain?.X ?? Array.ConvertAll(run.Problem.StartingPoint, Scalar.From<T>)))
            {
                Incumbents = chain?.States,
                Gains = chain is { IsEven: false } ? chain.Gains : null,
                Slack = Math.Max(LeastSlack, roughSlack),
                IsRough = roughSlack > LeastSlack,
            };

        private T[] WithinDomain(T[] wanted)
        {
            T[] x = run.Problem.Domain?.Clamp(wanted) ?? wanted;
            isConfined = wanted.Where((value, type) => !Scalar.AreClose(value, x[type], DomainRounding)).Any();
            if (isConfined && !hasNotedConfinement && run.Options.Method == SolveMethod.Iterative)
            {
                hasNotedConfinement = true;
                run.Note(
                    $"Step {run.Steps.Count + 1} would have left the cube in which the oracle works, and went to the cube's nearest point instead."
                );
            }

            return x;
        }

        private bool WasVisited(OracleQuery<T> at) =>
            visited.Exists(old =>
                old.Slack <= at.Slack && old.X.SequenceEqual(at.X) && (old.Gains ?? []).SequenceEqual(at.Gains ?? [])
            );

        private OracleAnswer<T>[] FindLowestStates(OracleQuery<T> at)
        {
            OracleAnswer<T>[] lowest = certificate.Ask(at);

            // Asking again with less slack cannot improve on answers that are proved, or on a search that ran out.
            bool isFinal =
                run.WasCutShort || lowest.Max(answer => Scalar.ToDouble(answer.Height - answer.LowerBound)) == 0;
            visited.Add((at.X, at.Gains, isFinal ? 0 : at.Slack));
            return lowest;
        }

        private ChainAnalysis<T> Evaluate(OracleAnswer<T>[] lowest, ChainAnalysis<T>? current) =>
            current is null || lowest.Where((answer, type) => answer.State != current.States[type]).Any()
                ? certificate.Offer(lowest)
                : current;

        private void TightenSlack(double slack, OracleAnswer<T>[] lowest)
        {
            double improvement = Scalar.ToDouble(
                lowest.Max(answer => answer.Height) - lowest.Min(answer => answer.Height)
            );
            roughSlack = Math.Min(slack / 4, improvement * SlackPerImprovement);
            roughSlack = roughSlack < Tolerances.Optimality ? 0 : roughSlack;
        }
    }
}
