using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// The paper's iterative algorithm, which is Howard's policy iteration: take the lowest states over x, and move x to where their
/// hyperplanes meet. It keeps the current state on a tie, and ends when x repeats, which finitely many chains make certain.
/// </summary>
/// <remarks>While a chain is split into parts of different cost, states that lead to cheaper parts come first (Howard's multichain rule).</remarks>
internal static class IterativeMethod
{
    // Far from the top a rough answer moves x as well as a proved one, and a searching oracle gives it much sooner.
    private const double FirstSlack = 4e-3;
    private const double SlackPerImprovement = 1.0 / 32;

    // A point this little outside the domain is there by rounding.
    private const double DomainRounding = 1e-9;

    // In exact arithmetic every step gains, so no chain comes twice. Steps that rounding may have decided could go on for ever.
    private const int MostDoubtfulSteps = 5;
    private const double CoarsestRounding = 1e-3;

    // Among many types, rounding also decides which state leads to cheaper parts.
    private const int MostSplitStepsOfManyTypes = 50;

    /// <param name="bracket">Receives the chains and the points.</param>
    /// <param name="chain">The chain to start from, or null for the problem's starting point.</param>
    /// <param name="roughAtFirst">Whether early rounds may take states that are not quite the lowest.</param>
    /// <returns>The last chain, and whether the domain kept x from going to its intersection.</returns>
    public static (ChainAnalysis<T> Chain, bool IsConfined) Run<T>(
        Bracket<T> bracket,
        ChainAnalysis<T>? chain,
        bool roughAtFirst
    )
        where T : struct, IComparable<T> => new Iteration<T>(bracket, roughAtFirst).From(chain);

    private sealed class Iteration<T>(Bracket<T> bracket, bool roughAtFirst)
        where T : struct, IComparable<T>
    {
        private readonly PolytopeRun run = bracket.Run;
        private readonly Dictionary<ulong, double> slackOfVisit = [];
        private double roughSlack = roughAtFirst ? FirstSlack : 0;
        private int doubtfulSteps;
        private int splitSteps;
        private bool isConfined;
        private bool hasNotedConfinement;

        private double LeastSlack => Scalar.IsExact<T>() ? 0 : run.Tolerance / 2;

        public (ChainAnalysis<T> Chain, bool IsConfined) From(ChainAnalysis<T>? chain)
        {
            for (OracleQuery<T> at = IntersectionOf(chain); IsWorthAsking(at); at = IntersectionOf(chain))
            {
                OracleAnswer<T>[] lowest = FindLowestStates(at);
                ChainAnalysis<T>? before = chain;
                chain = Evaluate(lowest, before);
                bracket.RecordStep(at.X, chain.States);
                if (IsDone(isStable: ReferenceEquals(chain, before)))
                {
                    return (chain, false);
                }

                TightenSlack(at.Slack, lowest);
                CountIfDoubtful(before, lowest);
            }

            return (chain!, isConfined);
        }

        private static ulong FingerprintOf(OracleQuery<T> at) =>
            Fingerprint.Of<ulong>([Fingerprint.Of<T>(at.X), Fingerprint.Of<T>(at.Gains)]);

        /// <summary>The query at the point where the chain's hyperplanes meet, or at the start.</summary>
        private OracleQuery<T> IntersectionOf(ChainAnalysis<T>? chain)
        {
            // Only answers without slack can prove the cost from the start of a chain that splits.
            double slack = chain is { IsEven: false, Start: not null } ? 0 : Math.Max(LeastSlack, roughSlack);
            return new(WithinDomain(chain?.X ?? Array.ConvertAll(run.StartingPoint, Scalar.From<T>)))
            {
                Incumbents = chain?.States,
                Gains = chain is { IsEven: false } ? chain.Gains : null,
                Slack = slack,
                IsRough = slack > LeastSlack,
            };
        }

        private T[] WithinDomain(T[] wanted)
        {
            if (run.Problem.Domain?.Clamp(wanted) is not { } x)
            {
                return wanted;
            }

            isConfined = wanted.Where((value, type) => !Scalar.AreClose(value, x[type], DomainRounding)).Any();
            if (isConfined && !hasNotedConfinement)
            {
                hasNotedConfinement = true;
                run.NoteIfIterative(new Note.Confined(run.Log.Steps.Count + 1));
            }

            return x;
        }

        private bool IsWorthAsking(OracleQuery<T> at) =>
            doubtfulSteps < MostDoubtfulSteps
            && splitSteps < MostSplitStepsOfManyTypes
            && (at.X is not double[] x || double.IsFinite(Vectors.Largest(x)))
            && !(slackOfVisit.TryGetValue(FingerprintOf(at), out double slack) && slack <= at.Slack);

        private OracleAnswer<T>[] FindLowestStates(OracleQuery<T> at)
        {
            OracleAnswer<T>[] lowest = bracket.Ask(at);

            // Asking again with less slack cannot improve on answers that are proved, or on a search that ran out.
            bool isFinal =
                run.WasCutShort || lowest.Max(answer => Scalar.ToDouble(answer.Height - answer.LowerBound)) == 0;
            slackOfVisit[FingerprintOf(at)] = isFinal ? 0 : at.Slack;
            return lowest;
        }

        private ChainAnalysis<T> Evaluate(OracleAnswer<T>[] lowest, ChainAnalysis<T>? current)
        {
            if (current is null || lowest.Where((answer, type) => answer.State != current.States[type]).Any())
            {
                return bracket.Offer(lowest);
            }

            if (!current.IsEven)
            {
                bracket.ProveSplit(current, lowest);
            }

            return current;
        }

        private bool IsDone(bool isStable) =>
            bracket.ShouldStop && (isStable || !run.WantsEveryType || !bracket.IsClosed || run.IsOutOfResources);

        private void TightenSlack(double slack, OracleAnswer<T>[] lowest)
        {
            double improvement = Scalar.ToDouble(
                lowest.Max(answer => answer.Height) - lowest.Min(answer => answer.Height)
            );
            roughSlack = Math.Min(slack / 4, improvement * SlackPerImprovement);
            roughSlack = roughSlack >= Tolerances.Optimality ? roughSlack : 0;
        }

        /// <summary>Counts a step at an x whose rounding hides the states' costs, or is as large as all that the step gained.</summary>
        private void CountIfDoubtful(ChainAnalysis<T>? before, OracleAnswer<T>[] lowest)
        {
            if (before is not null && !Scalar.IsExact<T>() && roughSlack == 0)
            {
                T rounding = Scalar.Rounding<T>() * before.X.Max(Scalar.Abs),
                    gained = lowest.Select((answer, type) => Scalar.Abs(before.Gains[type] - answer.Height)).Max();
                bool isCoarse =
                    Scalar.ToDouble(rounding) > CoarsestRounding * lowest.Max(answer => Math.Abs(answer.State!.Cost));
                splitSteps +=
                    before.IsEven
                    || run.Terms.Problem is not ListedProblem { TypeCount: > StandardForm.MostSmallStates }
                        ? 0
                        : 1;
                doubtfulSteps += isCoarse || gained < rounding * Scalar.From<T>(lowest.Length) ? 1 : 0;
            }
        }
    }
}
