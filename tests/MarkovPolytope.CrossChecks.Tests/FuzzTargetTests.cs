using MarkovPolytope.Fuzzing;

namespace MarkovPolytope.Tests;

/// <summary>Keeps the fuzzer's targets working between its runs.</summary>
public class FuzzTargetTests
{
    public static TheoryData<string> Names => [.. FuzzTarget.All.Select(target => target.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_target_accepts_its_seeds_and_refuses_some_of_their_halves(string name)
    {
        FuzzTarget target = FuzzTarget.All.Single(target => target.Name == name);
        byte[][] seeds = [.. target.Seeds()];

        Assert.InRange(seeds.Count(target.Run), Math.Max(5, seeds.Length * 2 / 3), seeds.Length);
        Assert.InRange(seeds.Count(seed => !target.Run(seed[..(seed.Length / 2)])), 1, seeds.Length);
    }
}
