using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Codes;

/// <summary>A code of any family: what it costs, how far that can be from the best, and how to encode with it.</summary>
public abstract partial class LosslessCode
{
    private readonly Lazy<CodeProof> proof;

    private protected LosslessCode(AifvSource source)
    {
        (Source, Entropy) = (source, source.Entropy);
        proof = new(Prove);
    }

    /// <summary>The number of symbols that have codewords of their own.</summary>
    public int SymbolCount => Source.Count;

    /// <summary>What the symbols are.</summary>
    public SymbolKind SymbolKind => Source.SymbolKind;

    /// <summary>The mean cost of a symbol in the long run: in bits, or in the units of a channel's costs.</summary>
    public double Cost { get; private protected init; }

    /// <summary>No code of this family, with the same settings, costs less.</summary>
    public double LowerBound => Math.Min(Cost, proof.Value.LowerBound);

    /// <summary>The cost less the lower bound.</summary>
    public double Gap => Cost - LowerBound;

    /// <summary>Whether the gap is within rounding, or exactly 0 if exact arithmetic was asked for.</summary>
    public bool IsOptimal => proof.Value.IsOptimal;

    /// <summary>How the search for the code, or for an imported code's bound, ended.</summary>
    public SolveOutcome Outcome => proof.Value.Outcome;

    /// <summary>The source's entropy in bits a symbol.</summary>
    public double Entropy { get; private protected init; }

    /// <summary>The long-run share of the codewords that come from each tree.</summary>
    public StationaryDistribution StationaryDistribution { get; private protected init; } = null!;

    /// <summary>The highest point found on the polytope. Its height gives the lower bound.</summary>
    public PolytopePoint Point => proof.Value.Point;

    /// <summary>The symbols and their weights.</summary>
    public AifvSource Source { get; }

    /// <summary>What the design has to say, such as that it ran out of time.</summary>
    internal IReadOnlyList<string> Notes { get; private protected init; } = [];

    /// <summary>Whether a message may hold symbols without a rank, so that it must go through <see cref="EncodeValues"/>.</summary>
    internal virtual bool HasEscape => false;

    /// <summary>Encodes bytes with a code for bytes.</summary>
    public EncodedMessage EncodeBytes(ReadOnlySpan<byte> message)
    {
        if (HasEscape)
        {
            return EncodeValues(Source.Values.OfBytes(message));
        }

        MessageSymbols.CheckBytes(Source, message);
        return Encode(message);
    }

    /// <summary>Encodes the characters of a text with a code for characters.</summary>
    public EncodedMessage EncodeText(string message) =>
        (
            HasEscape
                ? EncodeValues(Source.Values.OfText(message))
                : Encode<ushort>(MessageSymbols.RanksOfText(Source, message))
        ).GivenAs(numbers: false);

    /// <summary>Encodes a list of symbols with a code for tokens or characters.</summary>
    public EncodedMessage EncodeTokens(IEnumerable<string> message) =>
        (
            HasEscape
                ? EncodeValues(Source.Values.OfTokens(message))
                : Encode<ushort>(MessageSymbols.RanksOfTokens(Source, message))
        ).GivenAs(numbers: false);

    /// <summary>Encodes numbers with a code whose symbols are whole numbers.</summary>
    public EncodedMessage EncodeNumbers(ReadOnlySpan<int> message)
    {
        MessageSymbols.RequireNumbers(Source);
        return EncodeValues(message).GivenAs(numbers: true);
    }

    /// <summary>Encodes symbols of any kind, given as their <see cref="SymbolValues"/>.</summary>
    internal virtual EncodedMessage EncodeValues(ReadOnlySpan<int> values)
    {
        ushort[] ranks = Source.Values.ToRanks(values);
        return SymbolKind == SymbolKind.Byte
            ? Encode<byte>(Array.ConvertAll(ranks, rank => (byte)Source.Values.ByRank[rank]))
            : Encode<ushort>(ranks);
    }

    internal virtual bool CanEncode(int value) => Source.Values.RankOf(value) >= 0;

    /// <summary>Checks and takes a message in the form of <see cref="EncodedMessage.Packed"/>.</summary>
    internal abstract EncodedMessage ReadBytes(ReadOnlySpan<byte> packed, int symbolCount);

    internal virtual EncodedMessage ReadBits(string bits, int symbolCount) => throw HasNo("bits");

    internal virtual EncodedMessage ReadLetters(string letters, int symbolCount) => throw HasNo("letters");

    internal virtual EncodedMessage ReadCodewords(ReadOnlySpan<int> codewords, int symbolCount) =>
        throw HasNo("numbered codewords");

    /// <summary>Called once, when a bound is first wanted, so that importing a code needs no search.</summary>
    private protected abstract CodeProof Prove();

    /// <summary>Encodes symbols of the source: bytes as themselves, and any others as their ranks, in ushorts.</summary>
    private protected abstract EncodedMessage Encode<TSymbol>(ReadOnlySpan<TSymbol> symbols)
        where TSymbol : unmanaged;

    private MarkovPolytopeException HasNo(string form) =>
        CodeErrors.WrongFamily.With($"The messages of this code are not written as {form}: {this}.");
}
