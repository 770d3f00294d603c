namespace MarkovPolytope.Formats.Pictures;

/// <summary>A problem, a chain or a policy as every picture format draws it.</summary>
/// <param name="Title">What is drawn, and its answer if it has one.</param>
/// <param name="Legend">Sentences that explain the marks.</param>
/// <param name="Omissions">Sentences that say what was left out.</param>
/// <param name="Boxes">The states, the actions that have boxes of their own, and a box for the states that were cut.</param>
/// <param name="Arrows">The transitions, and the lines from a state to its actions' boxes.</param>
internal sealed record StateDiagram(
    string Title,
    string[] Legend,
    string[] Omissions,
    DiagramBox[] Boxes,
    DiagramArrow[] Arrows
)
{
    public IEnumerable<string> Captions => Legend.Concat(Omissions);
}

internal enum BoxKind
{
    State,
    Start,

    /// <summary>A state in which runs end.</summary>
    End,
    Action,

    /// <summary>All the states that are not drawn.</summary>
    Rest,
}

internal enum LineKind
{
    Name,
    Plain,
    Chosen,
    Faint,
}

internal sealed record DiagramBox(BoxKind Kind, (LineKind Kind, string Text)[] Lines);

/// <param name="From">The index of a box.</param>
/// <param name="To">The index of a box.</param>
/// <param name="Label">A chance or a rate; empty if there is nothing to say.</param>
/// <param name="Chance">Sets the line's width. It is null for the line from a state to an action, which has no tip.</param>
internal sealed record DiagramArrow(int From, int To, string Label, double? Chance)
{
    public double Width => 0.8 + (1.2 * (Chance ?? 0));
}
