using System.Numerics;
using MarkovPolytope.Chains;
using MarkovPolytope.Checker;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Proofs;

/// <summary>The proof of a policy. Its certificates are made from the problem as the checker reads it, and the policy alone.</summary>
internal sealed class ListedDraft
{
    private const int MostStatesForExactLimits = 2_000;

    private static readonly TimeSpan TrialTime = TimeSpan.FromSeconds(5);

    private readonly MarkovChain result;
    private readonly ListedQuestion question;
    private readonly Model model;
    private readonly Precision precision;
    private readonly Draft draft;

    private ListedDraft(MarkovChain result, CancellationToken cancellation)
    {
        this.result = result;
        Terms terms = result.Terms;

        // Of a problem with an oracle, only the chosen states are known.
        var listed =
            result.Problem as ListedProblem
            ?? new ListedProblem(
                result.Problem.TypeNames,
                result.Choices.Rows with
                {
                    Names = [.. result.States.Select(state => state.Name)],
                }
            );
        var (problem, asked) = (
            ProofJson.Write(ProblemJson.Of(listed)),
            ProofJson.Write(ProblemJson.QuestionOf(terms, listed))
        );
        question = ProofJson.Read(
            problem,
            given => ProofJson.Read(asked, field => new ListedQuestion(given, field), cancellation),
            cancellation
        );
        model = question.Priced([]);
        double value = terms.InRewards ? result.Reward : result.Cost,
            magnitude = terms.IsChance
                ? 0
                : model.Moves.Max(moves => moves.Max(move => Math.Abs(move.Cost.ToDouble())));
        Fraction? exact = terms.InRewards ? -result.ExactCost : result.ExactCost;
        precision = Precision.For(value == 0 ? 1e-6 * magnitude : value, exact is not null, cancellation);
        if (exact is null && Math.Abs(value) <= 1e-15 * magnitude && question.Horizon is null)
        {
            // No gap but 0 is a small share of 0.
            precision = precision with { IsExact = true, Trial = new SearchLimits(TrialTime, cancellation) };
        }

        draft = new Draft("listed", problem, new { }, new { }, value)
        {
            Question = asked,
            Maximizes = question.Maximizes,
            ExactValue = exact,
            Magnitude = magnitude,
            IsSaidOptimal = result is MarkovSolution { IsOptimal: true },
        };
    }

    public static Draft Of(MarkovChain result, CancellationToken cancellation) =>
        double.IsNaN(result.Cost)
            ? throw ProofErrors.NothingToProve.With($"The time limit passed before the policy was evaluated.")
            : new ListedDraft(result, cancellation).Make();

    private Draft Make()
    {
        if (double.IsInfinity(draft.Value))
        {
            return draft;
        }

        bool isListed = result.Problem is ListedProblem;
        if (question.Horizon is { } steps)
        {
            Certified both = HorizonCertificate.Of(model, steps, result.Choices.Weights?.Values ?? [], precision);
            return draft with
            {
                Answer = AnswerOf(result.Choices, steps),
                Certificate = new { optimum = both.Json, answer = both.Json },
                Shortfall = both.IsTight ? null : "The horizon is too long for every step to be checked.",
            };
        }

        Policy policy = result.Choices;
        var (limits, areKept) = LimitsOf(policy, precision);
        if (!areKept && policy.Weights is not null)
        {
            policy = Lots.WithinLimits(policy, result.Terms, precision.Cancellation);
            (limits, areKept) = LimitsOf(policy, precision);
        }

        // A limit that is met exactly leaves no room for rounding.
        limits =
            areKept || precision.IsExact || model.Count > MostStatesForExactLimits
                ? limits
                : LimitsOf(policy, precision with { IsExact = true }).Certificates;
        Fraction[] prices = result is MarkovSolution { Certificate.Prices: [_, ..] known }
            ? [.. known]
            : new Fraction[question.Limits.Length];
        int[] actions = [.. policy.Choice.Select((row, state) => row - policy.Rows.FirstRows[state])];
        Work.Start(precision.Cancellation);
        Certified? optimum = isListed
            ? Certify(
                prices.Length == 0 ? model : question.Priced([.. prices.Select(price => price.ToRatio())]),
                actions,
                precision
            )
            : null;
        Certified own = CertifyOwn(ChainOf(policy, model), precision);
        return draft with
        {
            Answer = AnswerOf(policy, null),
            Certificate = new
            {
                optimum = optimum?.Json,
                answer = own.Json,
                prices = prices.Length == 0 ? null : prices,
                limits = prices.Length == 0 ? null : limits,
            },
            Shortfall =
                !isListed ? "The problem is given by an oracle, so only the chosen states are known."
                : optimum?.IsTight != true || !own.IsTight ? "No values were found that are precise enough."
                : prices.Length > 0 && !draft.IsSaidOptimal ? "The best prices of the limits are not known."
                : null,
        };
    }

    private Certified? Certify(Model moves, int[] actions, Precision wanted) =>
        question.IsMean
            ? MeanCertificate.Of(moves, actions, wanted)
            : TotalCertificate.Of(moves, actions, mustStop: !question.IsReach, wanted);

    /// <summary>Without a certificate, values of 0 let the checker say what is wrong with the policy.</summary>
    private Certified CertifyOwn(Model chain, Precision wanted) =>
        Certify(chain, new int[chain.Count], wanted)
        ?? new(new { scale = BigInteger.One, values = new BigInteger[chain.Count] }, IsTight: false);

    private Model ChainOf(Policy policy, Model moves) =>
        ProofJson.Read(
            AnswerOf(policy, null),
            field => new ListedPolicy(field, moves, hasHorizon: false).Against(moves),
            precision.Cancellation
        );

    private (object[] Certificates, bool AreKept) LimitsOf(Policy policy, Precision wanted)
    {
        (object Json, bool IsKept)[] found =
        [
            .. question.Limits.Select(limit =>
            {
                Work.Start(wanted.Cancellation);
                Model chain = ChainOf(policy, question.OfColumn(limit.Column));
                object json = CertifyOwn(
                    chain,
                    wanted with
                    {
                        Bits = Precision.For(limit.Most.ToDouble(), false, default).Bits + 8,
                    }
                ).Json;
                try
                {
                    return (
                        json,
                        -ProofJson.Read(json, field => question.Bound(chain, field), wanted.Cancellation) <= limit.Most
                    );
                }
                catch (Refutation)
                {
                    return (json, false);
                }
            }),
        ];
        return ([.. found.Select(limit => limit.Json)], found.All(limit => limit.IsKept));
    }

    private object AnswerOf(Policy policy, int? steps)
    {
        int[] firstRows = policy.Rows.FirstRows,
            first = [.. policy.ChoiceAt(0).Take(model.Count)],
            current = [.. first];
        var changes = new List<int[]>();
        for (int step = 1; step < steps && policy.Schedule is not null; step++)
        {
            precision.Cancellation.ThrowIfCancellationRequested();
            int[] rows = policy.ChoiceAt(step);
            for (int state = 0; state < current.Length; state++)
            {
                if (rows[state] != current[state])
                {
                    changes.Add([step, state, (current[state] = rows[state]) - firstRows[state]]);
                }
            }
        }

        return new
        {
            actions = first.Select((row, state) => row - firstRows[state]),
            mixes = policy.Weights is null
                ? null
                : from state in Enumerable.Range(0, model.Count)
                let lot = policy.RowsOf(state).Where(one => one.Weight.Sign > 0).ToArray()
                where lot.Length > 1 || lot[0].Row != first[state]
                select new
                {
                    state,
                    actions = lot.Select(one => one.Row - firstRows[state]),
                    weights = Wholes.Of([.. lot.Select(one => one.Weight)]).Values,
                },
            changes = changes.Count == 0 ? null : changes,
        };
    }
}
