namespace MarkovPolytope.Chains;

/// <summary>A question with its names looked up in one problem.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Question">As it was asked.</param>
/// <param name="Start">The start that was given, or that the problem names.</param>
/// <param name="Discount">The discount.</param>
internal sealed record Terms(MarkovProblem Problem, Question Question, int? Start, double? Discount)
{
    /// <summary>What is measured, with the sign of a cost. It is null for a problem with an oracle, and 0 for a chance.</summary>
    public Column? Column { get; init; }

    /// <summary>1 if that cost, or the chance, is minimised, and −1 if it is maximised. A standard form has this times the costs.</summary>
    public int Sign { get; init; } = 1;

    public Goals? Goals { get; init; }

    /// <summary>With the sign that the user gave it.</summary>
    public Column? Per { get; init; }

    /// <summary>The limited columns, with the sign that the user gave them.</summary>
    public IReadOnlyList<(Column Column, double Most)> Limits { get; init; } = [];

    /// <summary>What the answer rests on, or leaves out, that the user may not expect.</summary>
    public List<string> Warnings { get; init; } = [];

    public bool IsChance => Question.Reach is not null;

    public bool InRewards => Column?.IsReward == true;

    /// <summary>The sum of each row's rates, in continuous time.</summary>
    public MeasureColumn? ExitRates => (Problem as ListedProblem)?.Annotations.ExitRates;

    /// <summary>Whether the answer is a long-run mean.</summary>
    public bool IsMean => Goals is null && Discount is null && Question.Horizon is null;

    /// <summary>A value of the standard form, as the user asked for it. A goal that is never reached costs +∞ either way.</summary>
    public double Shown(double value) =>
        double.IsPositiveInfinity(value) ? value
        : IsChance ? Math.Clamp(Sign * value, 0, 1) + 0.0
        : (Sign * value) + 0.0;

    /// <summary>The error for a long-run mean that differs between states, when no start was given.</summary>
    public MarkovPolytopeException DependsOnStart(double[] gains, string subject)
    {
        string parts = VisibleText.List(
            Enumerable.Range(0, gains.Length).GroupBy(state => gains[state]).OrderBy(part => part.Key),
            part =>
                FormattableString.Invariant(
                    $"{(InRewards ? 0 - Shown(part.Key) : Shown(part.Key)):G15} from {VisibleText.List(part, Problem.Describe)}"
                ),
            "; "
        );
        return ChainErrors.CostDependsOnStart.With(
            $"{subject} long-run {(InRewards ? "reward" : "cost")} depends on the start: it is {parts}. Choose one with -Start."
        );
    }
}
