using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Channels.Coding;
using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Grammar;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Channels;

/// <summary>A code that writes a source in the letters of a channel, and is decoded with a bounded look-ahead.</summary>
public sealed class ChannelCode : LosslessCode, IEquatable<ChannelCode>
{
    // Reading a property must be quick, and exact elimination on more trees is not.
    private const int MostTreesForExactCost = 64;

    private readonly CodeSettings settings;
    private readonly Func<ChannelCode, CodeProof> prove;
    private readonly Lazy<Fraction?> exactCost;
    private readonly Lazy<LetterEncoder> encoder;
    private readonly Lazy<LetterDecoder> decoder;

    /// <param name="settings">The source, the channel and the delay.</param>
    /// <param name="trees">Trees that have passed <see cref="CodeDefinition"/>.</param>
    /// <param name="prove">Sets the code beside a lower bound.</param>
    /// <param name="notes">What the design has to say of the code.</param>
    /// <param name="exact">Whether to find the cost in rational arithmetic, however long that takes.</param>
    /// <param name="cancellation">Stops the evaluation.</param>
    internal ChannelCode(
        CodeSettings settings,
        IReadOnlyList<StoredTree> trees,
        Func<ChannelCode, CodeProof> prove,
        Func<ChannelCode, string[]> notes,
        bool exact,
        CancellationToken cancellation
    )
        : base(settings.Source)
    {
        (this.settings, this.prove) = (settings, prove);
        Trees = ResultList.Of(trees.Select((tree, type) => new ChannelTree(Source, Channel, type, tree)).ToArray());
        var (cost, shares) = TreeChain.Measure(Source, Trees, cancellation);
        Fraction? known = exact ? TreeChain.ExactCost(Source, Trees, int.MaxValue, cancellation) : null;
        exactCost = new(() => known ?? TreeChain.ExactCost(Source, Trees, MostTreesForExactCost));
        Cost = known?.ToDouble() ?? cost;
        StationaryDistribution = new StationaryDistribution(shares);
        encoder = new(() => new LetterEncoder(this));
        decoder = new(() => new LetterDecoder(this));
        Notes = notes(this);
    }

    /// <summary>The channel.</summary>
    public Channel Channel => settings.Channel;

    /// <summary>The most letters that the decoder reads past a codeword.</summary>
    public int Delay => settings.Delay;

    /// <summary>m, if the code keeps to the modes of AIFV-m codes; null if it may use every mode of its delay.</summary>
    public int? TreeLimit => settings.TreeLimit;

    /// <summary>The cost as a fraction. With more than 64 unlike trees it is null, unless exact arithmetic was asked for.</summary>
    public Fraction? ExactCost => exactCost.Value;

    /// <summary>The channel's capacity, in bits a unit of cost.</summary>
    public double Capacity => Channel.Capacity;

    /// <summary>The share of the capacity that the code uses: entropy ÷ capacity ÷ cost.</summary>
    public double Efficiency => Cost > 0 ? Math.Min(1, settings.EntropyBound / Cost) : 1;

    /// <summary>The cost less entropy ÷ capacity, in the unit of the channel's costs.</summary>
    public double Redundancy => Math.Max(0, Cost - settings.EntropyBound);

    /// <summary>The trees that can be reached. Encoding starts in the first.</summary>
    public IReadOnlyList<ChannelTree> Trees { get; }

    internal LetterDecoder Decoder => decoder.Value;

    internal override double CostOfABit => 1 / Capacity;

    internal override ChannelEdge[][] FrameLetters => Channel.LastingEdges;

    /// <summary>Designs the cheapest code of a problem, or the best that is found within the limits.</summary>
    /// <param name="problem">The source, the channel, and the delay or the tree count.</param>
    /// <param name="options">The method and the limits; null for the defaults.</param>
    /// <param name="cancellation">Stops the search with <see cref="OperationCanceledException"/>.</param>
    public static ChannelCode Design(
        ChannelProblem problem,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        return new ChannelDesigner((options ?? new SolveOptions()).ForCode(), cancellation).Design(problem);
    }

    /// <summary>Checks and takes a message that is given as its letters.</summary>
    /// <param name="letters">All that was sent, with the closing letters after the last codeword. A line end may follow.</param>
    /// <param name="symbolCount">The number of symbols in the message.</param>
    public ChannelEncoded ParseLetters(string letters, int symbolCount)
    {
        ArgumentNullException.ThrowIfNull(letters);
        ArgumentOutOfRangeException.ThrowIfNegative(symbolCount);
        int end = letters.Length;
        while (end > 0 && letters[end - 1] is '\r' or '\n' && !Channel.IsLetter(letters[end - 1]))
        {
            end--;
        }

        letters = letters[..end];
        return new ChannelEncoded(this, letters, symbolCount, Decoder.Decode(letters, symbolCount));
    }

    /// <summary>Checks and takes a message in the form of <see cref="ChannelEncoded.Bytes"/>, or its letters in UTF-8.</summary>
    /// <param name="bytes">The message.</param>
    /// <param name="symbolCount">The number of symbols in it.</param>
    public ChannelEncoded ParseBytes(ReadOnlySpan<byte> bytes, int symbolCount) =>
        LetterBytes.Read(this, bytes, symbolCount);

    /// <summary>Whether both have the same source, channel, delay and trees.</summary>
    public bool Equals(ChannelCode? other) =>
        other is not null
        && settings == other.settings
        && Trees.Count == other.Trees.Count
        && Trees.Zip(other.Trees).All(pair => AreEqual(pair.First, pair.Second));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ChannelCode);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(settings, Trees.Count);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{settings}, {Cost:G7} a symbol");

    /// <summary>A code from elsewhere, checked against the definition. Nothing is known yet of its optimality.</summary>
    /// <param name="source">The symbols.</param>
    /// <param name="channel">The channel.</param>
    /// <param name="delay">The delay.</param>
    /// <param name="treeLimit">See <see cref="TreeLimit"/>.</param>
    /// <param name="trees">The trees.</param>
    /// <param name="placeOf">Where a tree, or the codeword of a rank in it, stands in a file.</param>
    internal static ChannelCode FromTrees(
        AifvSource source,
        Channel channel,
        int delay,
        int? treeLimit,
        IReadOnlyList<StoredTree> trees,
        Func<int, int?, string>? placeOf = null
    )
    {
        CodeSettings settings = treeLimit is { } count
            ? CodeSettings.OfTreeCount(source, channel, count)
            : CodeSettings.OfDelay(source, channel, delay);
        if (settings.Delay != delay)
        {
            throw CodeErrors.InvalidCode.With($"An AIFV-{treeLimit} code has the delay {settings.Delay}, not {delay}.");
        }

        new CodeDefinition(settings, trees, placeOf).Check(default);
        return new ChannelCode(
            settings,
            trees,
            code => ChannelDesigner.Assess(settings, code),
            _ => [],
            exact: false,
            default
        );
    }

    internal override EncodedMessage ReadLetters(string letters, int symbolCount) => ParseLetters(letters, symbolCount);

    internal override EncodedMessage ReadBytes(ReadOnlySpan<byte> packed, int symbolCount) =>
        ParseBytes(packed, symbolCount);

    internal override string EncodeForFrame(ReadOnlySpan<int> values) => ((ChannelEncoded)EncodeValues(values)).Letters;

    internal override EncodedMessage ReadFromFrame(string letters, int symbolCount) =>
        ParseLetters(letters, symbolCount);

    private protected override EncodedMessage Encode<TSymbol>(ReadOnlySpan<TSymbol> symbols) =>
        new ChannelEncoded(this, encoder.Value.Encode(symbols), symbols.Length, null);

    private protected override CodeProof Prove() => prove(this);

    private static bool AreEqual(ChannelTree a, ChannelTree b) =>
        a.State == b.State
        && a.Mode.SequenceEqual(b.Mode)
        && a.Codewords.Select(word => (word.Letters, word.NextTree))
            .SequenceEqual(b.Codewords.Select(word => (word.Letters, word.NextTree)));
}
