using System.Runtime.InteropServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// The choice of where to end up, as a problem of its own. Each end component becomes one type, with its exits and one
/// more state: to stay, which costs the component's best long-run cost once, and leads to a last type, the end.
/// Every chain of this problem reaches the end, and its total cost is the long-run cost of a chain of the given one.
/// </summary>
internal sealed class Endings
{
    private const int Stay = -1;

    private readonly StateRows given;
    private readonly EndComponents components;
    private readonly List<(int Type, int Row)> origins = [];
    private readonly List<(int Target, double Probability)> moves = [];

    // For the types of a component, their rows in its best chain.
    private readonly int[] stayingChoice;
    private readonly int[] placeInPart;

    public Endings(StateRows given, EndComponents components, SearchLimits limits)
    {
        (this.given, this.components) = (given, components);
        (stayingChoice, placeInPart) = (new int[given.TypeCount], new int[given.TypeCount]);
        var builder = new StateRowsBuilder(End + 1);
        var (leastUpper, dearestClosed) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int part = 0; part < End; part++)
        {
            limits.ThrowIfStopped();
            int[] members = [.. components.Parts.Members(part)];
            Array.Sort(members);
            (int Type, int Row)[] states = [.. members.SelectMany(StatesOf)];
            (int Type, int Row)[] inner = Array.FindAll(states, state => !components.IsExit(state.Row));
            if (inner.Length > 0)
            {
                var (lower, upper) = SolveComponent(members, inner, limits);
                (Least, leastUpper) = (Math.Min(Least, lower), Math.Min(leastUpper, upper));
                dearestClosed = inner.Length == states.Length ? Math.Max(dearestClosed, lower) : dearestClosed;
                builder.Add<double>(part, null, lower, [(End, 1)], 1);
                origins.Add((Stay, Stay));
            }

            foreach (var exit in states.Where(state => components.IsExit(state.Row)))
            {
                builder.Add<double>(part, null, 0, Renamed(exit.Row, components.Parts.PartOf), 1);
                origins.Add(exit);
            }
        }

        builder.Add<double>(End, null, 0, [(End, 1)], 1);
        Rows = builder.Build();
        DependsOnStart = dearestClosed - leastUpper > Tolerances.Optimality * Math.Abs(leastUpper);
    }

    public StateRows Rows { get; }

    /// <summary>The last type, which costs nothing and is never left.</summary>
    public int End => components.Parts.Count;

    /// <summary>No component costs less.</summary>
    public double Least { get; } = double.PositiveInfinity;

    /// <summary>Whether it is proved that a component without an exit costs more than some other.</summary>
    public bool DependsOnStart { get; }

    /// <summary>The type that stands for one of the given problem's.</summary>
    public int TypeFor(int givenType) => components.Parts.PartOf[givenType];

    /// <summary>The given problem's chain for one of this problem. A component that is left leads to its chosen exit.</summary>
    public int[] GivenChoice(int[] choice)
    {
        int[] givenChoice = [.. stayingChoice];
        (int Type, int Row) Exit(int type) => origins[choice[TypeFor(type)]];
        new Routes(given, components.IsExit).Choose(type => Exit(type).Type == type, givenChoice);
        foreach (var (type, row) in choice[..End].Select(row => origins[row]).Where(exit => exit.Row != Stay))
        {
            givenChoice[type] = row;
        }

        return givenChoice;
    }

    private IEnumerable<(int Type, int Row)> StatesOf(int type) =>
        Enumerable.Range(given.FirstRows[type], given.CountOf(type)).Select(row => (type, row));

    /// <summary>Finds the best chain that stays in a component, and returns bounds on its cost.</summary>
    private (double Lower, double Upper) SolveComponent(int[] members, (int Type, int Row)[] inner, SearchLimits limits)
    {
        if (members is [int only])
        {
            int cheapest = stayingChoice[only] = inner.MinBy(state => given.Costs[state.Row]).Row;
            return (given.Costs[cheapest], given.Costs[cheapest]);
        }

        for (int place = 0; place < members.Length; place++)
        {
            placeInPart[members[place]] = place;
        }

        var builder = new StateRowsBuilder(members.Length);
        foreach (var (type, row) in inner)
        {
            builder.Add(placeInPart[type], null, given.Costs[row], Renamed(row, placeInPart), 1);
        }

        var (choice, lower, upper) = Solve(builder.Build(), limits);
        limits.ThrowIfStopped();
        foreach (int row in choice)
        {
            stayingChoice[inner[row].Type] = inner[row].Row;
        }

        return (lower, upper);
    }

    /// <summary>There may be thousands of small components, and most need only the first steps of a solve.</summary>
    private static (int[] Choice, double Lower, double Upper) Solve(StateRows component, SearchLimits limits)
    {
        if (component.TypeCount <= SolveRun.MostTypesOfSmallProblem)
        {
            var method = new MixedMethod(component, limits);
            method.Sweep();
            method.Iterate();
            if (method.Bounds is { AreMet: true } bounds && bounds.Gap <= 2 * bounds.Goal)
            {
                return (bounds.Choice, bounds.Lower, bounds.Upper);
            }
        }

        MarkovSolution solution = ChainSolver.Solve(
            new ListedProblem(MarkovProblem.NumberedTypes(component.TypeCount), component),
            new SolveOptions { TimeLimit = limits.TimeLeft, AllowParallel = limits.AllowParallel },
            limits.Cancellation
        );
        return (ListedChain.ChoiceOf(ResultList.Unwrapped(solution.States)), solution.LowerBound, solution.Cost);
    }

    /// <summary>A row's moves with the targets renamed, in order, and each target once. They are good until the next call.</summary>
    private ReadOnlySpan<(int Target, double Probability)> Renamed(int row, int[] names)
    {
        moves.Clear();
        for (int entry = given.Starts[row]; entry < given.Starts[row + 1]; entry++)
        {
            moves.Add((names[given.Targets[entry]], given.Probabilities[entry]));
        }

        moves.Sort();
        Span<(int Target, double Probability)> merged = CollectionsMarshal.AsSpan(moves);
        int last = 0;
        foreach (var move in merged[1..])
        {
            if (move.Target == merged[last].Target)
            {
                merged[last].Probability += move.Probability;
            }
            else
            {
                merged[++last] = move;
            }
        }

        return merged[..(last + 1)];
    }
}
