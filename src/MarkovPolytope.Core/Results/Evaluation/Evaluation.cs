namespace MarkovPolytope.Chains;

/// <summary>
/// A policy's answer to a question, from its own equations, in the sign of the standard form. What the answer does not
/// need is worked out when it is first read. A number that the limits did not allow for is NaN.
/// </summary>
internal abstract class Evaluation
{
    /// <summary>The answer from the start.</summary>
    public abstract double Cost { get; }

    /// <summary>Null if that would take long.</summary>
    public abstract Fraction? ExactCost { get; }

    /// <summary>The share of the time that is spent in each state.</summary>
    public abstract double[] Shares { get; }

    /// <summary>The long-run mean from each state, if that differs.</summary>
    public virtual double[]? Gains => null;

    public abstract double ValueOf(int state, int step);

    public virtual double ShareOf(int state, int step) => Shares[state];

    /// <summary>How much worse it is to take a row once, at step 0, and then follow the policy.</summary>
    public abstract double RegretOf(int state, int row);

    /// <summary>Works out now, within some limits, what a table of the policy shows. False if they did not allow for it.</summary>
    public abstract bool Complete(SearchLimits limits);
}

/// <summary>All that a result shows.</summary>
/// <param name="Terms">The question.</param>
/// <param name="Policy">The policy.</param>
/// <param name="Evaluation">Its answer.</param>
/// <param name="Measure">Gives its answer for any column, as a cost.</param>
/// <param name="Warnings">Gives what is to be said about it.</param>
internal sealed record Answer(
    Terms Terms,
    Policy Policy,
    Evaluation Evaluation,
    Func<Column, double> Measure,
    Func<IEnumerable<string>> Warnings
);
