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
        where T : struct, IComparable<T>
    {
        SolveRun run = certificate.Run;
        double leastSlack = Scalar.IsExact<T>() ? 0 : run.Options.Tolerance / 2,
            slack = Math.Max(leastSlack, roughAtFirst ? FirstSlack : 0);
        var visited = new List<(T[] X, T[]? Gains, double Slack)>();
        bool hasLeftDomain = false;
        while (true)
        {
            T[] wanted = chain?.X ?? Array.ConvertAll(run.Problem.StartingPoint, Scalar.From<T>),
                x = run.Problem.Domain?.Clamp(wanted) ?? wanted;
            T[]? gains = chain is { IsEven: false } ? chain.Gains : null;
            bool isConfined = wanted.Where((value, type) => !Scalar.AreClose(value, x[type], DomainRounding)).Any();
            if (isConfined && !hasLeftDomain && run.Options.Method == SolveMethod.Iterative)
            {
                hasLeftDomain = true;
                run.Note(
                    $"Step {run.Steps.Count + 1} would have left the cube in which the oracle works, and went to the cube's nearest point instead."
                );
            }

            if (
                visited.Exists(old =>
                    old.Slack <= slack && old.X.SequenceEqual(x) && (old.Gains ?? []).SequenceEqual(gains ?? [])
                )
            )
            {
                return (chain!, isConfined);
            }

            OracleAnswer<T>[] answers = certificate.Ask(
                new OracleQuery<T>(x)
                {
                    Incumbents = chain?.States,
                    Gains = gains,
                    Slack = slack,
                    IsRough = slack > leastSlack,
                }
            );
            double proved = answers.Max(answer => Scalar.ToDouble(answer.Height - answer.LowerBound));
            visited.Add((x, gains, run.WasCutShort || proved == 0 ? 0 : slack));
            if (chain is null || answers.Where((answer, type) => answer.State != chain.States[type]).Any())
            {
                chain = certificate.Offer(answers);
            }

            certificate.RecordStep(x);
            if (certificate.ShouldStop)
            {
                return (chain, false);
            }

            double improvement = Scalar.ToDouble(
                answers.Max(answer => answer.Height) - answers.Min(answer => answer.Height)
            );
            slack = Math.Max(leastSlack, Math.Min(slack / 4, improvement * SlackPerImprovement));
            slack = slack < Tolerances.Optimality ? 0 : slack;
        }
    }
}
