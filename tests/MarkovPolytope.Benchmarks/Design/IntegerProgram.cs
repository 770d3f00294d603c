using Google.OrTools.LinearSolver;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Benchmarks.Design;

/// <summary>The cheapest tree as an integer program for CBC. The integers are the counts in each slot; groups of equal weight are spread over them.</summary>
internal static class IntegerProgram
{
    public static TreeShape? Find(long[] falling, double[] x, int type, TimeSpan timeLeft)
    {
        int treeCount = x.Length,
            levelCount = Huffman.ShapeOf<long>(falling).Slots[^1].Level + (2 * treeCount);
        using Solver solver = Solver.CreateSolver("CBC");
        solver.SetTimeLimit((long)Math.Max(1, timeLeft.TotalMilliseconds));

        // On each level: nodes used − nodes made from above ≤ the root, less the gate, plus the gate's child.
        Constraint[] levels =
        [
            .. Enumerable
                .Range(0, levelCount + treeCount + 1)
                .Select(level =>
                    solver.MakeConstraint(
                        double.NegativeInfinity,
                        (level == 0 ? 1 : 0)
                            + (
                                type == 0 ? 0
                                : level == type ? -1
                                : level == type + 1 ? 1
                                : 0
                            )
                    )
                ),
        ];
        var groups = falling
            .CountBy(weight => weight)
            .Select(group => (Weight: group.Key, Placed: solver.MakeConstraint(group.Value, group.Value)))
            .ToArray();
        List<(int Level, int Degree, Variable Count)> slots = [];
        for (int level = 0; level < levelCount; level++)
        {
            Variable complete = solver.MakeIntVar(0, falling.Length, "");
            levels[level].SetCoefficient(complete, 1);
            levels[level + 1].SetCoefficient(complete, -2);
            for (int degree = 0; degree < treeCount; degree++)
            {
                Variable count = solver.MakeIntVar(0, falling.Length, "");
                slots.Add((level, degree, count));
                levels[level].SetCoefficient(count, 1);
                levels[level + degree + 1].SetCoefficient(count, degree > 0 ? -1 : 0);
                Constraint filled = solver.MakeConstraint(0, 0);
                filled.SetCoefficient(count, -1);
                foreach (var (weight, placed) in groups)
                {
                    Variable share = solver.MakeNumVar(0, falling.Length, "");
                    filled.SetCoefficient(share, 1);
                    placed.SetCoefficient(share, 1);
                    solver.Objective().SetCoefficient(share, weight * (level + x[degree]));
                }
            }
        }

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        return solver.Solve(parameters) != Solver.ResultStatus.OPTIMAL
            ? null
            : new TreeShape(
                type,
                [
                    .. slots
                        .OrderBy(slot => slot.Level + x[slot.Degree])
                        .Select(slot => new Slot(slot.Level, slot.Degree, (int)Math.Round(slot.Count.SolutionValue())))
                        .Where(slot => slot.Count > 0),
                ]
            );
    }
}
