using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Compression;

namespace MarkovPolytope.Tests.Aifv;

public class NumberMessageTests
{
    private static readonly AifvSource Deltas = AifvSource.FromNumberWeights([
        new(0, 90),
        new(1, 5),
        new(-1, 4),
        new(300, 1),
    ]);

    [Theory]
    [InlineData(2, 1)]
    [InlineData(16, 30)]
    [InlineData(32, 500)]
    public void An_escaped_number_is_its_codeword_and_then_its_raw_bits(int bits, int weight)
    {
        AifvCode code = AifvCode.Solve(new AifvProblem(Deltas, 4).WithEscape(bits, weight));
        var random = new Random(bits);
        int[] choices = [0, 0, 0, 0, 1, -1, 300, (int)-(1L << (bits - 1)), (int)((1L << (bits - 1)) - 1), -2];
        for (int length = 0; length < 40; length++)
        {
            int[] message = random.GetItems(choices, length);
            var encoded = (AifvEncoded)code.EncodeNumbers(message);
            Assert.Equal(BitsOf(code, message), encoded.Bits);
            Assert.Equal(message, AifvEncoded.FromEncodedBytes(code, encoded.Bytes, length).DecodeNumbers());
            Assert.Equal(
                message.Select(SymbolValues.TokenOf),
                AifvEncoded.FromEncodedBits(code, encoded.Bits, length).DecodeTokens()
            );
        }

        string escaped = BitsOf(code, [-2]);
        Expect.Error("BitsRunOut", () => AifvEncoded.FromEncodedBits(code, escaped[..^1], 1));
        Expect.Error(
            "BitsFitNoCodeword",
            () => AifvEncoded.FromEncodedBits(code, escaped[..^1] + "1", 1),
            "give -1",
            "of its own"
        );
        Expect.Error("BitsLeftOver", () => AifvEncoded.FromEncodedBits(code, escaped + "0", 1));
    }

    [Fact]
    public void Bytes_and_characters_escape_too_and_what_does_not_fit_is_named()
    {
        AifvCode bytes = AifvCode.Solve(new AifvProblem(AifvSource.FromBytes("aaaab"u8), 3).WithEscape(8)),
            text = AifvCode.Solve(new AifvProblem(AifvSource.FromText("0001"), 3).WithEscape(21)),
            small = AifvCode.Solve(new AifvProblem(AifvSource.FromNumbers([0, 0, 1]), 2).WithEscape(4));
        Assert.Equal([97, 0, 255, 98], bytes.EncodeBytes([97, 0, 255, 98]).DecodeBytes());
        Assert.Equal("0é😀1", text.EncodeText("0é😀1").DecodeText());
        Expect.Error("SymbolWithoutCodeword", () => text.EncodeText("0\uD800"), "position 1");
        Expect.Error("SymbolWithoutCodeword", () => small.EncodeNumbers([15, -1]), "'-1'", "position 1", "0 to 15");
        Expect.Error("SymbolKindMismatch", () => text.EncodeNumbers([0]), "numbers");
        string surrogate =
            text.Trees[0].Codewords.Single(word => word.Symbol is "escape").Bits + "000001101100000000000";
        Expect.Error("BitsFitNoCodeword", () => AifvEncoded.FromEncodedBits(text, surrogate, 1), "not a character");
    }

    [Theory]
    [InlineData(SampleType.Int16, false, "-2", "256")]
    [InlineData(SampleType.Int16, true, "-257", "1")]
    [InlineData(SampleType.UInt16, false, "65534", "256")]
    [InlineData(SampleType.UInt16, true, "65279", "1")]
    public void A_sample_of_16_bit_numbers_is_counted_and_its_form_is_remembered(
        SampleType type,
        bool isBigEndian,
        string twice,
        string once
    )
    {
        byte[] sample = [0xFE, 0xFF, 0, 1, 0xFE, 0xFF];
        AifvSource source = AifvSource.FromSample(new MemoryStream(sample), type, isBigEndian);
        Assert.Equal([twice, once], source.Symbols);
        Assert.Equal([2, 1], source.Weights);
        CodeMeasurement again = AifvCode.Design(source, 1).MeasureSample(new MemoryStream(sample));
        Assert.Equal((1, 3, true), (again.Cost, again.SymbolCount, again.CanEncode));
        Assert.Equal(type == SampleType.Int16, new AifvProblem(source, 1).WithEscape(16).Escape!.IsSigned);
        Expect.Error("InvalidSample", () => AifvSource.FromSample(new MemoryStream(sample[1..]), type), "5 bytes");
    }

    [Fact]
    public void A_sample_is_measured_as_it_would_be_encoded()
    {
        int[] sample = [0, 0, 7, 0, 1, 7, -9, 0];
        AifvCode plain = AifvCode.Design(Deltas),
            escaping = AifvCode.Solve(new AifvProblem(Deltas, 3).WithEscape(8));
        CodeMeasurement whole = escaping.MeasureNumbers(sample),
            part = plain.MeasureNumbers(sample);
        double cost = BitsOf(escaping, sample).Length / 8.0;
        Expect.Close(
            [cost, 1.75, cost - 1.75, 0.375],
            [whole.Cost, whole.Entropy, whole.Redundancy, whole.UnknownShare],
            1e-12
        );
        Expect.Close(
            [BitsOf(plain, [0, 0, 0, 1, 0]).Length / 5.0, 0.7219280948873623, 0.375],
            [part.Cost, part.Entropy, part.UnknownShare],
            1e-12
        );
        Assert.Equal([7, -9, 7, -9], [.. whole.UnknownSymbols, .. part.UnknownSymbols]);
        Assert.Equal((true, false, 8), (whole.CanEncode, part.CanEncode, part.SymbolCount));
        Expect.Error("NoSymbols", () => plain.MeasureNumbers([7]));
        Expect.Error("InvalidSample", () => plain.MeasureSample(new MemoryStream([0, 0])), "SampleType");
    }

    [Fact]
    public void Weights_are_measured_in_the_long_run()
    {
        // Tree 0 gives a no bits and leads to tree 1, which gives it one bit. Either gives b three bits.
        AifvCode code = GivenCode.Of(
            AifvSource.FromText("aaaaaabbc"),
            [
                ["", "000", "001"],
                ["1", "010", "011"],
            ]
        );
        Expect.Close([0.5], [code.MeasureWeights(AifvSource.FromText("a")).Cost], 1e-12);
        CodeMeasurement even = code.MeasureWeights(AifvSource.FromText("abz"));
        Expect.Close(
            [(2 / 3.0 * 1.5) + (1 / 3.0 * 2), 1, 1 / 3.0],
            [even.Cost, even.Entropy, even.UnknownShare],
            1e-12
        );
        Assert.Equal(["z"], even.UnknownSymbols);

        AifvCode escaping = AifvCode.Solve(new AifvProblem(Deltas, 3).WithEscape(10, maxSymbolCount: 2));
        Expect.Close([escaping.Cost], [escaping.MeasureWeights(Deltas).Cost], 1e-12);
        Expect.Error("SymbolKindMismatch", () => code.MeasureWeights(AifvSource.FromBytes([1])));
    }

    private static string BitsOf(AifvCode code, int[] message)
    {
        var (bits, tree) = ("", 0);
        foreach (int number in message)
        {
            IReadOnlyList<Codeword> words = code.Trees[tree].Codewords;
            Codeword? own = words.SingleOrDefault(word => word.Symbol.Equals(SymbolValues.TokenOf(number)));
            bits += own?.Bits
                ?? words.Single(word => word.Symbol is "escape").Bits
                    + Convert.ToString(number, 2).PadLeft(32, '0')[^code.Escape!.Bits..];
            tree = own?.Degree ?? 0;
        }

        return bits;
    }
}
