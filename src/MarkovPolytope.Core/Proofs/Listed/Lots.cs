using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;
using MathNet.Numerics.LinearAlgebra.Double;

namespace MarkovPolytope.Proofs;

/// <summary>The chances of a policy that draws lots are rounded, so it may pass a limit by a rounding. A proof allows no such thing.</summary>
internal static class Lots
{
    // As shares of a limit.
    private const double Room = 1e-12;
    private const double Binding = 1e-9;

    private const double Probe = 1e-4;

    /// <summary>Moves the chances by one step of Newton's method, so that each limit that binds has a little room.</summary>
    public static Policy WithinLimits(Policy policy, Terms terms, CancellationToken cancellation)
    {
        var objective = Objective.For(terms);
        var options = new IterationOptions(new SearchLimits(null, cancellation));
        double[] Excesses(Policy tried) =>
            [
                .. terms.Limits.Select(limit =>
                    (objective.Evaluate(tried, limit.Column, options).Cost - limit.Most)
                    / (limit.Most == 0 ? 1 : Math.Abs(limit.Most))
                ),
            ];

        // A state's likeliest row makes up for what its other rows gain.
        int[] rows = [.. policy.Weights!.Keys.Where(row => policy.Choice[policy.Rows.StateOfRow(row)] != row)];
        Policy Moved(IEnumerable<(int Row, double Share)> changes)
        {
            Dictionary<int, Fraction> weights = policy.Weights.ToDictionary();
            foreach (var (row, share) in changes)
            {
                Fraction change = Fraction.FromDouble(share * weights[row].ToDouble());
                weights[row] += change;
                weights[policy.Choice[policy.Rows.StateOfRow(row)]] -= change;
            }

            return policy with
            {
                Weights = weights,
            };
        }

        double[] excesses = Excesses(policy);
        int[] binding = [.. Enumerable.Range(0, excesses.Length).Where(limit => Math.Abs(excesses[limit]) <= Binding)];
        if (rows.Length == 0 || binding.Length == 0)
        {
            return policy;
        }

        var slopes = DenseMatrix.OfColumns(
            rows.Select(row => Excesses(Moved([(row, Probe)])))
                .Select(moved => binding.Select(limit => (moved[limit] - excesses[limit]) / Probe).ToArray())
                .ToArray()
        );
        double[] shares =
        [
            .. slopes.PseudoInverse() * DenseVector.OfEnumerable(binding.Select(limit => -Room - excesses[limit])),
        ];
        return shares.All(share => Math.Abs(share) <= Probe) ? Moved(rows.Zip(shares)) : policy;
    }
}
