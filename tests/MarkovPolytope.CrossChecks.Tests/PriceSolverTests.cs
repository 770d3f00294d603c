using Google.OrTools.LinearSolver;
using MarkovPolytope.Aifv;
using MarkovPolytope.Aifv.Search;
using MarkovPolytope.Aifv.Search.Pricing;
using MarkovPolytope.Chains;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Tests;

/// <summary>Compares the price solver with GLOP, a general LP solver, on the linear program of docs/search.md.</summary>
public class PriceSolverTests
{
    [Theory]
    [InlineData(0, 12, 60)]
    [InlineData(1, 40, 15)]
    [InlineData(2, 100, 2)]
    public void The_prices_reach_the_optimum_of_the_linear_program_all_the_way_down_a_tree(
        int seed,
        int mostSymbols,
        int trials
    )
    {
        var random = new Random(seed);
        for (int trial = 0; trial < trials; trial++)
        {
            double[] x = [0, .. Enumerable.Range(1, random.Next(0, 6)).Select(degree => RandomEntry(random, degree))];
            TreeTask task = TaskOf(RandomWeights(random, random.Next(2, mostSymbols + 1)), x, random.Next(x.Length));
            PriceSolver solver = SolverOf(task);
            Premiums premiums = Premiums.Ideal(task.Symbols);
            Signature signature = Signature.Root;
            for (int slot = 0; signature.Placed < task.Symbols.Count && task.Slots.LevelOf(slot) < 6; slot++)
            {
                if (slot == 0 || random.Next(4) == 0)
                {
                    premiums = solver.Solve(slot, signature, premiums);
                    Assert.All(premiums.Values, premium => Assert.True(premium >= 0));
                    double shortfall = Optimum(task, slot, signature) - DualValue(task, slot, signature, premiums);
                    bool seesGate = task.Type - task.Slots.LevelOf(slot) <= premiums.Values.Length;
                    Assert.InRange(shortfall, -1e-7, seesGate ? 1e-7 : 1);
                }

                signature = StepAtRandom(random, task, slot, signature);
            }
        }
    }

    [Fact]
    public void The_worked_example_of_the_docs_has_its_prices_and_its_bound()
    {
        TreeTask task = TaskOf([7, 2, 1], [0, 0.5], type: 0);
        var ofTheDocs = new Premiums(0, [0, 0, 0, 0.025, 0.075]);

        Premiums found = SolverOf(task).Solve(0, Signature.Root, Premiums.Ideal(task.Symbols));

        Expect.Close(
            [1.4, 0.7, 0.35, 0.175, 0.075, 0],
            Enumerable
                .Range(0, 6)
                .Select(new PriceBound(task, 0, ofTheDocs).PriceAt)
                .Select(price => Math.Max(price, 0)),
            1e-12
        );
        Assert.Equal(1.225, Optimum(task, 0, Signature.Root), 1e-9);
        Assert.Equal(1.225, DualValue(task, 0, Signature.Root, ofTheDocs), 1e-9);
        Assert.Equal(1.225, DualValue(task, 0, Signature.Root, found), 1e-9);
        Assert.Equal(
            1.25,
            Polytope.PointAt(new AifvProblem(AifvSource.FromText("aaaaaaabbc"), 2), [0.5]).Envelopes[0],
            1e-12
        );
    }

    /// <summary>The primal program, with a variable for each symbol in each slot and a row for each level.</summary>
    private static double Optimum(TreeTask task, int firstSlot, Signature signature)
    {
        int top = task.Slots.LevelOf(firstSlot);
        using Solver glop = Solver.CreateSolver("GLOP");
        glop.SetSolverSpecificParametersAsString("use_preprocessing: false");
        var rows = new Constraint[SlotWindow.DeepestHorizon];
        for (int below = 0; below < rows.Length; below++)
        {
            rows[below] = glop.MakeConstraint(double.NegativeInfinity, Supply(task, top, signature, below));
        }

        // A node that is left over becomes two on the next level.
        for (int below = 0; below + 1 < rows.Length; below++)
        {
            Variable split = glop.MakeNumVar(0, double.PositiveInfinity, "");
            rows[below].SetCoefficient(split, 1);
            rows[below + 1].SetCoefficient(split, -2);
        }

        foreach (double probability in task.Symbols.Of[signature.Placed..])
        {
            Constraint placedOnce = glop.MakeConstraint(1, 1);
            for (int slot = firstSlot; task.Slots.LevelOf(slot) < top + rows.Length; slot++)
            {
                int below = task.Slots.LevelOf(slot) - top,
                    degree = task.Slots.DegreeOf(slot);
                Variable share = glop.MakeNumVar(0, 1, "");
                glop.Objective().SetCoefficient(share, probability * (top + below + task.X[degree]));
                placedOnce.SetCoefficient(share, 1);
                rows[below].SetCoefficient(share, 1);
                if (degree > 0 && below + degree + 1 < rows.Length)
                {
                    rows[below + degree + 1].SetCoefficient(share, -1);
                }
            }
        }

        glop.Objective().SetMinimization();
        Assert.Equal(Solver.ResultStatus.OPTIMAL, glop.Solve());
        return glop.Objective().Value();
    }

    /// <summary>What the symbols pay in their cheapest slots, less the worth of the free nodes.</summary>
    private static double DualValue(TreeTask task, int firstSlot, Signature signature, Premiums premiums)
    {
        int top = task.Slots.LevelOf(firstSlot);
        var prices = new double[SlotWindow.LevelCount];
        premiums.ToPrices(top, prices);
        double worth = prices.Select((price, below) => price * Supply(task, top, signature, below)).Sum();
        int[] slots = [.. Enumerable.Range(firstSlot, (SlotWindow.DeepestHorizon - 1) * task.Slots.PerLevel)];
        return task.Symbols.Of[signature.Placed..].Sum(p => slots.Min(slot => Payment(p, slot))) - worth;

        double Payment(double probability, int slot)
        {
            int below = task.Slots.LevelOf(slot) - top,
                degree = task.Slots.DegreeOf(slot);
            return (probability * (top + below + task.X[degree]))
                + prices[below]
                - (degree > 0 ? prices[below + degree + 1] : 0);
        }
    }

    /// <summary>The free nodes of a level, less the one that the gate takes, and with the one that it gives.</summary>
    private static int Supply(TreeTask task, int top, Signature signature, int below) =>
        (below < Signature.Depth ? signature.Free[below] : 0)
        + (
            top >= task.Type ? 0
            : top + below == task.Type ? -1
            : top + below == task.Type + 1 ? 1
            : 0
        );

    private static Signature StepAtRandom(Random random, TreeTask task, int slot, Signature signature)
    {
        int level = task.Slots.LevelOf(slot),
            degree = task.Slots.DegreeOf(slot),
            count = Math.Min(random.Next((signature.Free[0] + 3) / 2), task.Symbols.Count - signature.Placed);
        Signature placed = signature;
        placed.Place(degree, count);
        signature = placed.CanFinish(level, task.Type, task.Symbols.Count) ? placed : signature;
        if (task.Slots.EndsLevel(slot))
        {
            signature.Descend(level, task.Type);
        }

        return signature;
    }

    private static TreeTask TaskOf(double[] weights, double[] x, int type)
    {
        var order = SlotOrder.At(x, null);
        var symbols = new RankedProbabilities([.. weights.OrderDescending().Select(weight => weight / weights.Sum())]);
        return new TreeTask(symbols, x, order, new SlotWindow(order), type);
    }

    private static PriceSolver SolverOf(TreeTask task) => new(task, new WorkMeter(long.MaxValue, new SearchLimits()));

    /// <summary>Points in general position, and those with ties between slots, which make the program degenerate.</summary>
    private static double RandomEntry(Random random, int degree) =>
        random.Next(3) switch
        {
            0 => random.NextDouble(),
            1 => random.Next(5) / 4.0,
            _ => Math.ScaleB(1, -degree),
        };

    private static double[] RandomWeights(Random random, int count)
    {
        Func<int, double> weightOf = random.Next(4) switch
        {
            0 => _ => random.Next(1, 4),
            1 => _ => Math.Exp(7 * random.NextDouble()),
            2 => _ => 1 << random.Next(7),
            _ => rank => 1.0 / (rank + 1),
        };
        return [.. Enumerable.Range(0, count).Select(weightOf)];
    }
}
