namespace MarkovPolytope.Chains;

/// <summary>The chance of being in a state after some steps.</summary>
public sealed class DistributionRow
{
    internal DistributionRow(long step, string state, double probability) =>
        (Step, State, Probability) = (step, state, probability);

    /// <summary>The number of steps since the start.</summary>
    public long Step { get; }

    /// <summary>The state's name.</summary>
    public string State { get; }

    /// <summary>The chance of being there.</summary>
    public double Probability { get; }
}

/// <summary>The chance of being in a state at a moment of continuous time.</summary>
public sealed class TimedDistributionRow
{
    internal TimedDistributionRow(double time, string state, double probability) =>
        (Time, State, Probability) = (time, state, probability);

    /// <summary>The time since the start.</summary>
    public double Time { get; }

    /// <inheritdoc cref="DistributionRow.State"/>
    public string State { get; }

    /// <inheritdoc cref="DistributionRow.Probability"/>
    public double Probability { get; }
}

/// <summary>One step of a simulated run.</summary>
public sealed class PathRow
{
    internal PathRow(long step, string state, string? action, double cost) =>
        (Step, State, Action, Cost) = (step, state, action, cost + 0.0);

    /// <summary>The number of steps before this one.</summary>
    public long Step { get; }

    /// <summary>The name of the state that the run is in.</summary>
    public string State { get; }

    /// <summary>The name of the action that it takes; null in the last row of a run that has reached its goal.</summary>
    public string? Action { get; }

    /// <summary>The action's cost. Where that depends on the next state, it is the mean.</summary>
    public double Cost { get; }

    /// <summary>The negated cost.</summary>
    public double Reward => 0 - Cost;
}

/// <summary>One stay of a simulated run in continuous time.</summary>
public sealed class TimedPathRow
{
    internal TimedPathRow(PathRow step, double time, double duration) =>
        (Step, Time, Duration, State, Action, Cost) = (step.Step, time, duration, step.State, step.Action, step.Cost);

    /// <summary>The number of jumps before this stay.</summary>
    public long Step { get; }

    /// <summary>When the stay begins.</summary>
    public double Time { get; }

    /// <summary>How long it lasts. It is infinite in a state that is never left, unless the run has an end.</summary>
    public double Duration { get; }

    /// <inheritdoc cref="PathRow.State"/>
    public string State { get; }

    /// <inheritdoc cref="PathRow.Action"/>
    public string? Action { get; }

    /// <summary>The cost of the whole stay.</summary>
    public double Cost { get; }

    /// <inheritdoc cref="PathRow.Reward"/>
    public double Reward => 0 - Cost;
}
