using System.Globalization;

namespace MarkovPolytope.Chains;

/// <summary>A minimum-cost Markov chain problem: m types, each with a set of permissible states.</summary>
public abstract class MarkovProblem
{
    /// <summary>Evaluating a chain takes a matrix of this many rows and columns.</summary>
    internal const int MaxTypeCount = 4_096;

    internal MarkovProblem(IReadOnlyList<string> typeNames) => TypeNames = ResultList.Of(typeNames.ToArray());

    /// <summary>The number m of types.</summary>
    public int TypeCount => TypeNames.Count;

    /// <summary>The name of each type; its index where none was given.</summary>
    public IReadOnlyList<string> TypeNames { get; }

    /// <summary>The box outside which the oracle cannot answer, or null if it answers everywhere. It holds a highest point.</summary>
    internal virtual Box? Domain => null;

    /// <summary>Where iteration starts.</summary>
    internal virtual double[] StartingPoint => new double[TypeCount];

    /// <summary>Whether the oracle answers in rational arithmetic too.</summary>
    internal virtual bool SupportsExact => true;

    /// <summary>Whether the oracle keeps to <see cref="OracleQuery{T}.Allowed"/>.</summary>
    internal virtual bool SupportsRestriction => true;

    /// <summary>Boxes to look for a highest point in, smallest first; none if nothing is known.</summary>
    internal virtual IEnumerable<Box> SearchBoxes => Domain is null ? [] : [Domain];

    internal static IReadOnlyList<string> NumberedTypes(int typeCount) =>
        [.. Enumerable.Range(0, CheckTypeCount(typeCount)).Select(type => type.ToString(CultureInfo.InvariantCulture))];

    internal static int CheckTypeCount(int typeCount) =>
        typeCount is >= 1 and <= MaxTypeCount
            ? typeCount
            : throw ChainErrors.TypeCountOutOfRange.With(
                $"A problem needs from 1 to {MaxTypeCount:N0} types, not {typeCount:N0}."
            );

    internal abstract IStateOracle CreateOracle(SearchLimits limits);

    /// <summary>The states of a type, among them those of some optimal chain; null if they cannot be listed.</summary>
    internal virtual IEnumerable<MarkovState>? EnumerateStates(int type) => null;

    /// <summary>The type for a message: its index, and its name if it has one.</summary>
    internal string Describe(int type) => Describe(TypeNames, type);

    internal static string Describe(IReadOnlyList<string> typeNames, int type) =>
        typeNames[type] == type.ToString(CultureInfo.InvariantCulture)
            ? $"type {typeNames[type]}"
            : $"type {VisibleText.Quote(typeNames[type])}";
}
