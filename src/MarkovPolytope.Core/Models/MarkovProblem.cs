using System.Globalization;

namespace MarkovPolytope.Chains;

/// <summary>A minimum-cost Markov chain problem: m types, each with a set of permissible states.</summary>
public abstract class MarkovProblem
{
    /// <summary>A problem of this size takes some gigabytes to solve.</summary>
    internal const int MaxTypeCount = 2_000_000;

    internal MarkovProblem(IReadOnlyList<string> typeNames) => TypeNames = ResultList.Of(typeNames.ToArray());

    /// <summary>The number m of types.</summary>
    public int TypeCount => TypeNames.Count;

    /// <summary>The name of each type; its index where none was given.</summary>
    public IReadOnlyList<string> TypeNames { get; }

    /// <summary>What messages call a type, and one of its states.</summary>
    internal (string Type, string State) Words => UsesTableWords ? ("state", "action") : ("type", "state");

    private bool UsesTableWords => this is ListedProblem { Annotations.UsesTableWords: true };

    /// <summary>The box outside which the oracle cannot answer, or null if it answers everywhere. It holds a highest point.</summary>
    internal virtual Box? Domain => null;

    /// <summary>Where iteration starts.</summary>
    internal virtual double[] StartingPoint => new double[TypeCount];

    /// <summary>Whether the oracle is also an <see cref="IStateOracle{T}"/> of fractions.</summary>
    internal virtual bool SupportsExact => true;

    /// <summary>Whether a state found in floating point knows its exact numbers, so that a proof can use it.</summary>
    internal virtual bool HasExactStates => true;

    /// <summary>Whether the oracle keeps to <see cref="OracleQuery{T}.Allowed"/>.</summary>
    internal virtual bool SupportsRestriction => true;

    /// <summary>Boxes to look for a highest point in, smallest first; none if nothing is known.</summary>
    internal virtual IEnumerable<Box> SearchBoxes => Domain is null ? [] : [Domain];

    internal static IReadOnlyList<string> NumberedTypes(int typeCount) =>
        [.. Enumerable.Range(0, CheckTypeCount(typeCount)).Select(type => type.ToString(CultureInfo.InvariantCulture))];

    internal static IReadOnlyList<string> NamedTypes(IReadOnlyList<string> typeNames)
    {
        ArgumentNullException.ThrowIfNull(typeNames);
        CheckTypeCount(typeNames.Count);
        var seen = new HashSet<string>();
        return typeNames.FirstOrDefault(name => !seen.Add(name)) is { } repeated
            ? throw ChainErrors.DuplicateName.With($"Two types are named {VisibleText.Quote(repeated)}.")
            : typeNames;
    }

    internal static int CheckTypeCount(int typeCount) =>
        typeCount is >= 1 and <= MaxTypeCount
            ? typeCount
            : throw ChainErrors.TypeCountOutOfRange.With(
                $"A problem needs from 1 to {MaxTypeCount:N0} types, not {typeCount:N0}."
            );

    /// <summary>An oracle for one solve, which may keep what it learns between queries.</summary>
    internal abstract IStateOracle<double> CreateOracle(SearchLimits limits);

    /// <summary>The states of a type, among them those of some optimal chain; null if they cannot be listed.</summary>
    internal virtual IEnumerable<MarkovState>? EnumerateStates(int type) => null;

    internal void RequireOnePerType(int stateCount)
    {
        if (stateCount != TypeCount)
        {
            throw ChainErrors.UnknownState.With(
                $"A chain needs one {Words.State} for each of the {TypeCount} {Words.Type}s, not {stateCount}."
            );
        }
    }

    /// <summary>The type for a message: its index, and its name if it has one.</summary>
    internal string Describe(int type) =>
        UsesTableWords ? $"state {VisibleText.Quote(TypeNames[type])}" : Describe(TypeNames, type);

    internal static string Describe(IReadOnlyList<string> typeNames, int type) =>
        typeNames[type] == type.ToString(CultureInfo.InvariantCulture)
            ? $"type {typeNames[type]}"
            : $"type {VisibleText.Quote(typeNames[type])}";
}
