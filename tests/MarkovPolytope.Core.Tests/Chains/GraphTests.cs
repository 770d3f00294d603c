using MarkovPolytope.Chains;
using static MarkovPolytope.Reference.DefinedAnswers;

namespace MarkovPolytope.Tests.Chains;

/// <summary>The graph algorithms, against their definitions over every policy.</summary>
public class GraphTests
{
    public static TheoryData<int> Seeds => RandomInputs.Seeds(4);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Strong_parts_are_the_sets_that_reach_each_other_last_first(int seed) =>
        ForProblems(seed, (states, rows) =>
        {
            var (parts, reaches) = (new StrongParts(rows), Closure(states));
            Assert.All(Pairs(states), pair =>
            {
                var (a, b) = pair;
                Assert.Equal(reaches[a, b] && reaches[b, a], parts.PartOf[a] == parts.PartOf[b]);
                Assert.True(!reaches[a, b] || parts.PartOf[a] >= parts.PartOf[b]);
            });
        });

    [Theory]
    [MemberData(nameof(Seeds))]
    public void An_action_is_in_an_end_component_if_some_policy_takes_it_for_ever(int seed) =>
        ForProblems(seed, (states, rows) =>
        {
            var recurs = new bool[rows.Count];
            foreach (int[] policy in Policies(states))
            {
                bool[,] reaches = Closure([.. Chain(states, policy).Select(action => new[] { action })]);
                foreach (
                    int k in Enumerable
                        .Range(0, states.Length)
                        .Where(k => Enumerable.Range(0, states.Length).All(j => !reaches[k, j] || reaches[j, k]))
                )
                {
                    recurs[rows.FirstRows[k] + policy[k]] = true;
                }
            }

            Assert.Equal(recurs, new EndComponents(rows, new SearchLimits()).IsExit.Select(isExit => !isExit));
        });

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_states_of_chance_0_and_1_are_those_of_exact_chances(int seed) => ForProblems(seed, (states, rows) =>
        {
            var (inflows, none) = (new Inflows(rows), new bool[states.Length]);
            bool[] isGoal = [true, .. none[1..]],
                attracted = [.. isGoal],
                isBarred = inflows.RowsOf(isGoal);
            Fraction[][] chances = [.. Policies(states).Select(policy => Chances(Chain(states, policy), isGoal, none))];
            inflows.Attract(attracted, inflows.RowsOf(isGoal));
            Assert.Equal(none.Select((_, k) => chances.All(one => one[k] > 0)), attracted);
            Assert.Equal(none.Select((_, k) => chances.Any(one => one[k] > 0)), inflows.CanReach(isGoal, isBarred));

            bool[] isSure = inflows.SurelyReach(isGoal, isBarred, new SearchLimits());
            int[] choice = rows.FirstRows[..^1];
            inflows.RouteTo(isGoal, choice, isBarred);
            Assert.Equal(none.Select((_, k) => chances.Any(one => one[k] == 1)), isSure);
            Assert.Equal(
                isSure,
                Chances(Chain(states, choice.Select((row, k) => row - rows.FirstRows[k])), isGoal, none)
                    .Select(chance => chance == 1)
            );
        });

    private static void ForProblems(int seed, Action<PlainState[][], StateRows> check)
    {
        var random = new Random(seed);
        for (int trial = 0; trial < 20; trial++)
        {
            PlainState[][] states = RandomInputs.States(random, random.Next(1, 6), dense: false);
            check(states, RandomInputs.ProblemOf(states).Rows);
        }
    }

    private static IEnumerable<(int, int)> Pairs(PlainState[][] states) =>
        states.SelectMany((_, a) => states.Select((_, b) => (a, b)));

    private static bool[,] Closure(PlainState[][] states)
    {
        var reaches = new bool[states.Length, states.Length];
        foreach (var (a, b) in Pairs(states))
        {
            reaches[a, b] = a == b || states[a].Any(action => action.Transitions[b] > 0);
        }

        for (int via = 0; via < states.Length; via++)
        {
            foreach (var (a, b) in Pairs(states))
            {
                reaches[a, b] |= reaches[a, via] && reaches[via, b];
            }
        }

        return reaches;
    }
}
