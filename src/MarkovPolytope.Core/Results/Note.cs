namespace MarkovPolytope.Solvers;

/// <summary>Something that a solve has to say. It stays data until it is shown, so that a caller can restate it.</summary>
internal abstract record Note
{
    protected abstract FormattableString Text { get; }

    /// <summary>The notes of a search as text, for an answer whose own outcome and gap are not the search's.</summary>
    public static string[] Restated(IEnumerable<Note> notes, SolveOutcome outcome, double gap, string unit = "") =>
        [
            .. from note in notes
            where note is not Shortfall || outcome is not (SolveOutcome.Proved or SolveOutcome.WithinTolerance)
            select (
                note is Shortfall shortfall ? shortfall with { Gap = Math.Max(0, gap), Unit = unit } : note
            ).ToString(),
        ];

    public sealed override string ToString() => FormattableString.Invariant(Text);

    internal sealed record Shortfall(SolveOutcome Outcome, double Gap, bool IsAbove = true, string Unit = "") : Note
    {
        protected override FormattableString Text =>
            $"{Cause}. The answer is not proved optimal: it is at most {Gap:G3} {Unit}{(Unit == "" ? "" : " ")}{(IsAbove ? "above" : "below")} the optimum.";

        private string Cause =>
            Outcome switch
            {
                SolveOutcome.OutOfTime => "The time limit passed",
                SolveOutcome.OutOfBudget => "The search used up its budget of work or memory",
                SolveOutcome.OutOfBox => "The box holds no highest point, or floating point is too coarse to find it",
                SolveOutcome.Unattained =>
                    "The bound is met by drawing lots once, among policies that end in different closed classes, and no policy that depends on the state alone was found to meet it",
                _ => "Floating point is too coarse to close the gap",
            };
    }

    internal sealed record Unevaluated(bool HasCost) : Note
    {
        protected override FormattableString Text =>
            $"The policy could not be evaluated in full within the limits, and what is missing is NaN.{(HasCost ? "" : " The cost is a bound on the policy's own.")}";
    }

    internal sealed record Confined(int Step) : Note
    {
        protected override FormattableString Text =>
            $"Step {Step} would have left the cube in which the oracle works, and went to the cube's nearest point instead.";
    }

    internal sealed record FinishedByCuts(int Steps) : Note
    {
        protected override FormattableString Text =>
            $"The iteration came to rest on the cube's surface after {Steps} steps. Ellipsoid cuts within the cube finished it.";
    }

    internal sealed record EndedSplit(SolveMethod Method) : Note
    {
        protected override FormattableString Text =>
            $"{Method} ended with a chain that splits. Policy iteration finished it.";
    }

    internal sealed record ChoseUnvisited(SolveMethod Method) : Note
    {
        protected override FormattableString Text =>
            $"{Method} found the best cost from the start. Policy iteration chose the states that it does not depend on.";
    }

    internal sealed record EndedAbove(SolveMethod Method, double Excess) : Note
    {
        protected override FormattableString Text =>
            $"{Method} ended {Excess:G3} above the best chain, which steps of policy iteration in more digits then found.";
    }

    internal sealed record TakenOver(SolveMethod Method, int Steps) : Note
    {
        protected override FormattableString Text =>
            $"After {Steps} steps, {Method} could not close the gap. The steps of Auto took over.";
    }
}
