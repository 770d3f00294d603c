namespace MarkovPolytope.Solvers;

/// <summary>How a solve ended. Whichever it is, the optimum lies between the lower bound and the cost.</summary>
public enum SolveOutcome
{
    /// <summary>The bounds meet: to within rounding, or exactly if exact arithmetic was asked for.</summary>
    Proved,

    /// <summary>The bounds are as close as <see cref="SolveOptions.Tolerance"/> asked.</summary>
    WithinTolerance,

    /// <summary><see cref="SolveOptions.TimeLimit"/> passed first.</summary>
    OutOfTime,

    /// <summary>The oracle's search was cut short, as when it uses up its budget of work or memory.</summary>
    OutOfBudget,

    /// <summary>Floating point was too coarse to close the gap.</summary>
    OutOfPrecision,

    /// <summary>The ellipsoid method searched its box, and the highest point seems to lie outside it.</summary>
    OutOfBox,

    /// <summary>Only for an answer that was given, as an imported code is: a search found a cheaper one.</summary>
    Suboptimal,

    /// <summary>Under limits, the bound needs one lot at the start, and no policy that depends on the state alone was found to meet it.</summary>
    Unattained,
}
