#if DEBUG
using MarkovPolytope.Aifv.Search;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Tests.Aifv;

public class InvariantTests
{
    [Fact]
    public void A_broken_invariant_fails_its_test_in_a_debug_build()
    {
        double[] x = [0, 0.5];
        var order = SlotOrder.At(x, null);
        var task = new TreeTask(new RankedProbabilities([0.5, 0.5]), x, order, new SlotWindow(order), 0);

        Exception error = Assert.ThrowsAny<Exception>(() => new PriceBound(task, 0, new Premiums(0, [-1, 1])));

        Assert.Contains("never raises its worth", error.Message, StringComparison.Ordinal);
    }
}
#endif
