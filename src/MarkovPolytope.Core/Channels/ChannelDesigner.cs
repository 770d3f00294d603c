using System.Diagnostics;
using MarkovPolytope.Chains;
using MarkovPolytope.Channels.Search;
using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Grammar;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Channels;

/// <summary>Solves a channel problem, and makes a code of the answer.</summary>
/// <remarks>
/// If the answer is not proved, the narrower problems are solved too, just as they would be by themselves, and the
/// cheapest code of all is kept. So a longer delay or another tree never gives a worse code.
/// </remarks>
internal sealed class ChannelDesigner(SolveOptions options, CancellationToken cancellation)
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Dictionary<CodeSettings, Candidate> narrower = [];
    private (int Count, double Lower, double Upper) steps = (0, 0, double.PositiveInfinity);

    private TimeSpan? TimeLeft =>
        options.TimeLimit is { } limit && limit >= TimeSpan.Zero
            ? TimeSpan.FromTicks(Math.Max(0, (limit - Stopwatch.GetElapsedTime(started)).Ticks))
            : options.TimeLimit;

    /// <summary>Checks a code from elsewhere against a search that is short enough for reading a property.</summary>
    public static CodeProof Assess(CodeSettings settings, ChannelCode code)
    {
        var options = new SolveOptions { WorkBudget = Work.DefaultBudget / 8 };
        Bound bound = settings.CanBeSearched
            ? new ChannelDesigner(options, default).Search(new ChannelProblem(settings, 0), isNarrower: false).Bound
            : new Bound(
                new PolytopePoint([0], settings.EntropyBound),
                settings.EntropyBound,
                SolveOutcome.OutOfBudget,
                null,
                []
            );
        return bound.ProofOf(code.Cost, null, 0);
    }

    public ChannelCode Design(ChannelProblem problem)
    {
        // A search under a time limit may take all the time, so the narrower ones must come before it.
        CodeSettings settings = problem.Settings;
        steps.Lower = settings.EntropyBound;
        Candidate? early = options.TimeLimit is null ? null : BestOfNarrower(settings);
        var (best, bound) = Search(problem, isNarrower: false);
        best =
            bound.Outcome == SolveOutcome.Proved ? best
            : bound.Outcome == SolveOutcome.WithinTolerance ? best.Or(early)
            : best.Or(early ?? BestOfNarrower(settings));

        List<StoredTree> trees = best.Trees();
        new CodeDefinition(settings, trees, null).Check(cancellation);
        return new ChannelCode(
            settings,
            trees,
            ProofOf,
            code => bound.NotesOn(code.Cost, ProofOf(code)),
            options.Exact,
            cancellation
        );

        CodeProof ProofOf(ChannelCode code) =>
            bound.ProofOf(code.Cost, options.Exact ? code.ExactCost : null, options.Tolerance);
    }

    /// <summary>Solves the problem in each part of the channel that could hold a better code than the best so far.</summary>
    private (Candidate Best, Bound Bound) Search(ChannelProblem problem, bool isNarrower)
    {
        var (settings, parts) = (problem.Settings, problem.Channel.Parts);
        var (best, bound) = SearchPart(problem, isNarrower);
        for (int part = 1; part < parts.Length && settings.Source.Entropy / parts[part].Capacity < best.Cost; part++)
        {
            var (other, otherBound) = SearchPart(new ChannelProblem(settings, part), isNarrower);
            (best, bound) = (best.Or(other), bound.With(otherBound));
        }

        return (best, bound);
    }

    private (Candidate Best, Bound Bound) SearchPart(ChannelProblem problem, bool isNarrower)
    {
        var listener = new StepListener(this, boundsAll: !isNarrower && problem.Channel.Parts.Length == 1);
        SolveOptions own = isNarrower
            ? NarrowerOptions()
            : options with
            {
                TimeLimit = TimeLeft,
                InitialX = problem.Grammar.Part == problem.Channel.Parts[0] ? options.InitialX : null,
            };
        MarkovSolution solution = ChainSolver.Solve(problem, own with { Progress = listener }, cancellation);
        double lowerBound = Math.Max(solution.LowerBound, problem.Source.Entropy / problem.Grammar.Part.Capacity);
        return (
            new Candidate(solution.Cost, () =>
                new Unfolding(problem.Channel, problem.Grammar, solution.States).Trees(cancellation)
            ),
            new Bound(
                solution.Point,
                lowerBound,
                solution.Outcome,
                options.Exact && solution.IsOptimal ? solution.ExactCost : null,
                solution.NoteData
            )
        );
    }

    /// <summary>Other methods may not suit the narrower problem's types, and half of the time stays for wider ones.</summary>
    private SolveOptions NarrowerOptions() =>
        options with
        {
            Method = options.Method == SolveMethod.Iterative ? SolveMethod.Iterative : SolveMethod.Auto,
            TimeLimit = TimeLeft / 2,
            WorkBudget = options.WorkBudget ?? (options.TimeLimit is null ? null : Work.DefaultBudget),
            InitialX = null,
            Progress = null,
        };

    private Candidate? BestOfNarrower(CodeSettings settings)
    {
        Candidate? best = null;
        foreach (CodeSettings other in settings.Narrower())
        {
            if (!narrower.TryGetValue(other, out Candidate? found))
            {
                Candidate? early = options.TimeLimit is null ? null : BestOfNarrower(other);
                (found, Bound bound) = Search(new ChannelProblem(other, 0), isNarrower: true);
                bool isSettled = bound.Outcome is SolveOutcome.Proved or SolveOutcome.WithinTolerance;
                narrower[other] = found = found.Or(isSettled ? early : early ?? BestOfNarrower(other));
            }

            best = found.Widened(settings.Channel, settings.Delay - other.Delay).Or(best);
        }

        return
            settings is { TreeLimit: { } treeCount, Channel.Edges: [[var zero, var one]] }
            && zero.ExactCost == one.ExactCost
            ? AifvBridge.Design(settings, treeCount, NarrowerOptions(), cancellation).Or(best)
            : best;
    }

    /// <summary>Every code that any search finds is a code of the whole problem, but only its own search bounds it below.</summary>
    private void Report(SolverStep step, bool boundsAll)
    {
        steps = (
            steps.Count + 1,
            boundsAll ? Math.Max(steps.Lower, step.LowerBound) : steps.Lower,
            Math.Min(steps.Upper, step.UpperBound)
        );
        options.Progress?.Report(
            new SolverStep(steps.Count, [0, .. step.X], Math.Min(steps.Lower, steps.Upper), steps.Upper, step.Detail)
        );
    }

    private sealed class StepListener(ChannelDesigner designer, bool boundsAll) : IProgress<SolverStep>
    {
        public void Report(SolverStep value) => designer.Report(value, boundsAll);
    }
}
