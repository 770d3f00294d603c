using MarkovPolytope.Fuzzing.Targets;

namespace MarkovPolytope.Fuzzing;

/// <summary>Some of the code that reads untrusted bytes, with valid inputs to start from.</summary>
internal abstract class FuzzTarget(string name)
{
    public static IReadOnlyList<FuzzTarget> All { get; } =
    [
        new DocumentTarget(),
        new TableTarget(),
        new CodeTarget(),
        new MessageTarget(),
        new ContainerTarget(),
        new FrameTarget(),
        new ProofTarget(),
    ];

    public string Name => name;

    public abstract IEnumerable<byte[]> Seeds();

    /// <summary>Does the work that inputs share, so that it does not count against the first one's time.</summary>
    public virtual void Prepare() { }

    /// <summary>Any exception from here is a finding.</summary>
    /// <returns>Whether the input was accepted.</returns>
    public abstract bool Run(byte[] input);

    /// <summary>Null if the product refuses the input with its own error, which is the one acceptable failure.</summary>
    /// <param name="read">Calls the product.</param>
    /// <param name="place">How an error must start.</param>
    protected static T? UnlessRefused<T>(Func<T> read, string? place = null)
        where T : class
    {
        try
        {
            return read();
        }
        catch (MarkovPolytopeException error)
        {
            // A message quotes only so much of its input.
            Assert.InRange(error.Message.Length, 10, 2000);
            Assert.True(error.Message.StartsWith(place ?? "", StringComparison.Ordinal), error.ToString());
            return null;
        }
    }
}
