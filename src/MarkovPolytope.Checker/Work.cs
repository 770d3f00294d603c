namespace MarkovPolytope.Checker;

/// <summary>Counts the work of one check, so that no file can take unbounded time or memory.</summary>
/// <remarks>A step is some nanoseconds, or half a byte. The count is per thread, so that arithmetic can add to it.</remarks>
internal static class Work
{
    public const long Limit = 4_000_000_000;

    [ThreadStatic]
    private static long spent;

    [ThreadStatic]
    private static CancellationToken cancellation;

    public static long Spent => spent;

    public static void Start(CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        (spent, cancellation) = (0, token);
    }

    public static void Spend(long steps)
    {
        long before = spent;
        spent = steps <= Limit - before ? before + steps : throw TooMuch();
        if ((before + steps) >> 16 != before >> 16)
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Refuses at once what would pass the limit later.</summary>
    public static void Foresee(BigInteger steps)
    {
        if (steps > Limit - spent)
        {
            throw TooMuch();
        }
    }

    /// <summary>The steps of one sum or comparison of numbers of this size.</summary>
    public static long OfSum(long bits) => 6 + (bits / 128);

    /// <summary>The steps for keeping a number of this size.</summary>
    public static long OfKeeping(long bits) => 64 + (bits / 4);

    public static long OfProduct(long bits, long otherBits) => 6 + ((1 + (bits / 64)) * (1 + (otherBits / 64)));

    public static BigInteger Times(BigInteger left, BigInteger right)
    {
        Spend(OfProduct(left.GetBitLength(), right.GetBitLength()));
        return left * right;
    }

    public static BigInteger Plus(BigInteger left, BigInteger right)
    {
        Spend(Math.Max(left.GetBitLength(), right.GetBitLength()) / 128);
        return left + right;
    }

    public static long MostBits(IEnumerable<BigInteger> numbers) =>
        numbers.Select(number => number.GetBitLength()).DefaultIfEmpty().Max();

    private static ProofLimitException TooMuch() => new($"Checking the proof would take more than {Limit} steps.");
}
