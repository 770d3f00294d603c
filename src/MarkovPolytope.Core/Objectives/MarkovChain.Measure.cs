using System.Diagnostics.CodeAnalysis;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Chains;

public partial class MarkovChain
{
    /// <summary>Evaluates the chain of the given states.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="states">One state of each type, in the order of the types. Those of another listed problem are matched by their names.</param>
    /// <param name="exact">Whether to work in rational arithmetic.</param>
    /// <param name="cancellation">Stops a long evaluation.</param>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The third parameters have different types.")]
    public static MarkovChain Measure(
        MarkovProblem problem,
        IReadOnlyList<MarkovState> states,
        bool exact = false,
        CancellationToken cancellation = default
    ) => Measure(problem, states, new MeasureOptions { Exact = exact }, cancellation);

    /// <summary>Evaluates the chain of the given states, for any question.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="states">One state of each type, in the order of the types. Those of another listed problem are matched by their names.</param>
    /// <param name="options">What to measure, and how.</param>
    /// <param name="cancellation">Stops a long evaluation.</param>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The third parameters have different types.")]
    public static MarkovChain Measure(
        MarkovProblem problem,
        IReadOnlyList<MarkovState> states,
        MeasureOptions options,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(states);
        ArgumentNullException.ThrowIfNull(options);
        return Measure(PolicyReader.Read(problem, states), options, cancellation);
    }

    /// <summary>Evaluates a policy that is given by names. It may depend on the step, or else draw lots.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="rows">
    /// What to do in each type that has several states. A row with a step holds until the type's next row, and a row with a
    /// weight is taken with that chance.
    /// </param>
    /// <param name="options">What to measure, and how; null for the long-run mean.</param>
    /// <param name="cancellation">Stops a long evaluation.</param>
    public static MarkovChain MeasurePolicy(
        ListedProblem problem,
        IEnumerable<(string State, string Action, int? Step, double? Weight)> rows,
        MeasureOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(rows);
        return Measure(PolicyReader.Read(problem, rows), options ?? new(), cancellation);
    }

    internal static MarkovChain Measure(Policy policy, MeasureOptions options, CancellationToken cancellation)
    {
        var limits = new SearchLimits(options.TimeLimit, cancellation);
        var objective = Objective.For(
            QuestionReader.Read(policy.Problem, options.Question, options.Start, options.Discount, options.Exact)
        );
        if (policy.Schedule is not null && options.Question?.Horizon is null)
        {
            throw ChainErrors.InvalidQuestion.With($"The policy depends on the step, so it needs -Horizon.");
        }

        try
        {
            var demands = new IterationOptions(limits)
            {
                Exact = options.Exact,
                Report = (_, _, lower, upper) => options.Progress?.Report(upper - lower),
            };
            Evaluation evaluation = objective.Evaluate(policy, objective.Costs, demands);
            if (evaluation.Gains is { } gains && objective.Terms.Start is null)
            {
                throw objective.Terms.DependsOnStart(gains, "This chain's");
            }

            if (!evaluation.Complete(limits))
            {
                limits.ThrowIfStopped();
            }

            return new MarkovChain(objective.AnswerOf(policy, evaluation));
        }
        catch (TimeoutException)
        {
            throw ChainErrors.TimeLimitExceeded.With(
                $"The time limit of {options.TimeLimit?.TotalSeconds:G4} s passed before the chain of {policy.States.Count:N0} {policy.Problem.Words.Type}s was measured."
            );
        }
    }
}
