using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>Finds minimum-cost Markov chains.</summary>
public static class ChainSolver
{
    /// <summary>Finds the best chain, and the certificate that proves it.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="options">The question, the method and the limits; null for the least long-run cost.</param>
    /// <param name="cancellation">Stops the solve with <see cref="OperationCanceledException"/>.</param>
    public static MarkovSolution Solve(
        MarkovProblem problem,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new SolveOptions();
        var limits = new SearchLimits(options.TimeLimit, cancellation)
        {
            WorkBudget = options.WorkBudget,
            AllowParallel = options.AllowParallel,
        };
        Terms terms = QuestionReader.Read(problem, options.Question, options.Start, options.Discount, options.Exact);
        Check(terms, options);
        var (objective, run) = (Objective.For(terms), new Solving(terms, options, limits));
        Finding found = objective.Solve(run);
        bool mustComplete = problem is ListedProblem && (options.IsEager || options.TimeLimit is not null);
        if (
            mustComplete
            && !found.Evaluation.Complete(run.LimitsForResult)
            && !run.Log.Notes.Exists(note => note is Note.Unevaluated)
        )
        {
            run.Log.Notes.Add(new Note.Unevaluated(HasCost: true));
        }

        return new MarkovSolution(
            objective.AnswerOf(found.Policy, found.Evaluation),
            found.Certificate,
            found.Outcome,
            options,
            run.Log
        );
    }

    private static void Check(Terms terms, SolveOptions options)
    {
        if (!Enum.IsDefined(options.Method))
        {
            throw SolverErrors.InvalidOption.With($"There is no method {options.Method}.");
        }

        if (options.Tolerance is not >= 0 || options.TimeLimit < TimeSpan.Zero)
        {
            throw SolverErrors.InvalidOption.With(
                $"The {(options.Tolerance >= 0 ? "time limit" : "tolerance")} must be 0 or more."
            );
        }

        if (options.Exact && !terms.Problem.SupportsExact)
        {
            throw SolverErrors.ExactNotSupported.With(
                $"An exact proof needs an oracle that answers in fractions, and this one works in floating point."
            );
        }

        if (
            (options.Method != SolveMethod.Auto || options.InitialX is not null)
            && (!terms.Question.IsPlain || terms.ExitRates is not null)
        )
        {
            throw SolverErrors.MethodNotApplicable.With(
                $"{(options.InitialX is null ? options.Method : "A first x")} is for the paper's polytope: the long-run mean cost of a step, or a discounted total, in discrete time. {(options.InitialX is null ? "Use Auto" : "Leave it out")}."
            );
        }

        if (options.InitialX is { } x)
        {
            Polytope.WithinDomain(terms.Problem, x);
        }
    }
}
