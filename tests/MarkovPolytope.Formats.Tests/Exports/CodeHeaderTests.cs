using System.Text;
using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Exports;

namespace MarkovPolytope.Tests.Exports;

public sealed class CodeHeaderTests
{
    private const string UnknownSymbol = "1";
    private const string OutputFull = "2";
    private const string Refused = "refused";

    [FactWith("gcc")]
    [Trait("Needs", "Tools")]
    public void The_C_coder_agrees_with_ours_on_messages_and_on_damaged_input()
    {
        var random = new Random(16);
        (string Request, string Answer)[] cases =
        [
            .. SampleCodes.All.Values.SelectMany(
                (code, index) =>
                    CasesFor(code, random)
                        .Select(each => (FormattableString.Invariant($"{index} {each.Request}"), each.Answer))
            ),
        ];
        using var folder = new Consumer();
        string program = CDriver.Build(folder, SampleCodes.All, CDriver.ProgramFor(SampleCodes.All));
        string[] answers = folder
            .Run(program, [], string.Join('\n', cases.Select(each => each.Request)))
            .TrimEnd()
            .Split('\n');

        Assert.Equal(cases.Length, answers.Length);
        Assert.Contains(cases, each => each.Answer == Refused);
        Assert.DoesNotContain(cases.Zip(answers), pair =>
            pair.First.Answer != (pair.Second is "3" or "4" or "5" ? Refused : pair.Second)
        );
    }

    [FactWith("gcc")]
    [Trait("Needs", "Tools")]
    public void Tokens_keep_their_bytes_and_are_found_by_them()
    {
        foreach (string name in new[] { "aifv_awkward", "aifv_hidden" })
        {
            LosslessCode code = SampleCodes.All[name];
            using var folder = new Consumer();
            string program = CDriver.Build(
                folder,
                new Dictionary<string, LosslessCode> { ["words"] = code },
                """
                #include <stdio.h>
                int main(void) {
                    words_symbol found = 0;
                    unsigned rank, at;
                    for (rank = 0; rank < WORDS_SYMBOL_COUNT; rank++) {
                        if (words_find_token(words_tokens[rank], words_token_lengths[rank], &found) || found != rank) return 1;
                        for (at = 0; at < words_token_lengths[rank]; at++) printf("%02X", (unsigned char)words_tokens[rank][at]);
                        puts("");
                    }
                    return words_find_token("a_b", 3, &found) != WORDS_UNKNOWN_SYMBOL;
                }
                """
            );
            Assert.Equal(
                string.Concat(
                    code.Source.Symbols.Select(token =>
                        Convert.ToHexString(Encoding.UTF8.GetBytes((string)token)) + "\n"
                    )
                ),
                folder.Run(program, [])
            );
        }
    }

    [Theory]
    [InlineData("Sensor.H", "sensor_encode(", "SENSOR_SUCCESS")]
    [InlineData("my code-2.v1.h", "my_code_2_v1_encode(", "MY_CODE_2_V1_SUCCESS")]
    [InlineData("8bit.h", "code_8bit_encode(", "CODE_8BIT_SUCCESS")]
    [InlineData("__é.h", "code_encode(", "CODE_SUCCESS")]
    public void Names_in_C_come_from_the_name_of_the_file(string file, string function, string constant)
    {
        string header = Encoding.ASCII.GetString(CodeExport.Write(SampleCodes.All["aifv_text"], file));
        Assert.Contains(" " + function, header, StringComparison.Ordinal);
        Assert.Contains(" " + constant, header, StringComparison.Ordinal);
    }

    [Fact]
    public void A_code_too_large_for_a_header_is_refused()
    {
        var many = AifvSource.FromWeights(
            Enumerable.Range(0, 65_536).Select(i => KeyValuePair.Create($"w{i}", (Fraction)1))
        );
        Expect.Error(
            "NotExportable",
            () => CodeExport.Write(AifvCode.Design(many, 1), "a.h"),
            "too large for a C header",
            "1 MiB"
        );
        var lengthy = AifvCode.Design(SampleCodes.Tokens("a", new string('é', 2_048)));
        Expect.Error("NotExportable", () => CodeExport.Write(lengthy, "a.h"), "4,095 bytes");
    }

    private static IEnumerable<(string Request, string Answer)> CasesFor(LosslessCode code, Random random)
    {
        int[] values = CDriver.ValuesOf(code.Source);
        IEnumerable<int[]> messages = Enumerable
            .Range(0, 120)
            .Select(i =>
                Enumerable
                    .Range(0, i < 100 ? i % 12 : 300)
                    .Select(_ => (int)(values.Length * Math.Pow(random.NextDouble(), 1 + (i % 5 * 2))))
                    .ToArray()
            );
        foreach (int[] ranks in messages.Append([.. Enumerable.Range(0, values.Length)]))
        {
            int[] symbols = Array.ConvertAll(ranks, rank => values[rank]),
                output = OutputOf(Encode(code, ranks));
            yield return (Request(0, output.Length, symbols), Success(output));
            yield return (Request(1, symbols.Length, output), Success(symbols));
            if (output.Length > 0)
            {
                yield return (Request(0, output.Length - 1, symbols), OutputFull);
            }

            foreach (var (damaged, count) in Damage(code, output, symbols.Length, random))
            {
                yield return (Request(1, count, damaged), Verdict(code, damaged, count, values));
            }
        }

        foreach (int stranger in Enumerable.Range(0, 128).Except(values))
        {
            yield return (Request(0, 99, [values[0], stranger]), UnknownSymbol);
        }
    }

    private static IEnumerable<(int[] Output, int Count)> Damage(
        LosslessCode code,
        int[] output,
        int count,
        Random random
    )
    {
        yield return (output, count + 1);
        yield return (output, Math.Max(0, count - 1));
        yield return ([.. output, AnyUnit(code, random)], count);
        if (output.Length > 0)
        {
            yield return (output[..^1], count);
            yield return ([.. output[..^1], AnyUnit(code, random)], count);
            int[] changed = [.. output];
            changed[random.Next(changed.Length)] = AnyUnit(code, random);
            yield return (changed, count);
        }
    }

    private static int AnyUnit(LosslessCode code, Random random) =>
        code is ChannelCode { Channel.Alphabet: var letters }
            ? (letters + "!")[random.Next(letters.Length + 1)]
            : random.Next(256);

    private static int[] OutputOf(EncodedMessage message) =>
        message is ChannelEncoded encoded
            ? [.. encoded.Letters.Select(letter => (int)letter)]
            : [.. message.Packed.ToArray().Select(value => (int)value)];

    private static EncodedMessage Read(LosslessCode code, int[] output, int count) =>
        code is ChannelCode
            ? code.ReadLetters(string.Concat(output.Select(letter => (char)letter)), count)
            : code.ReadBytes(Array.ConvertAll(output, value => (byte)value), count);

    private static EncodedMessage Encode(LosslessCode code, int[] ranks) =>
        code.SymbolKind == SymbolKind.Byte
            ? code.EncodeBytes(Array.ConvertAll(ranks, rank => (byte)code.Source.Symbols[rank]))
            : code.EncodeTokens(ranks.Select(rank => (string)code.Source.Symbols[rank]));

    private static string Verdict(LosslessCode code, int[] output, int count, int[] values)
    {
        try
        {
            EncodedMessage message = Read(code, output, count);
            IEnumerable<object> symbols =
                code.SymbolKind == SymbolKind.Byte ? message.DecodeBytes().Cast<object>() : message.DecodeTokens();
            return Success([.. symbols.Select(symbol => values[code.Source.RankOf(symbol)])]);
        }
        catch (MarkovPolytopeException)
        {
            return Refused;
        }
    }

    private static string Request(int decodes, int room, int[] input) => Line([decodes, room, input.Length, .. input]);

    private static string Success(int[] output) => Line([0, .. output]);

    private static string Line(int[] numbers) =>
        string.Join(' ', numbers.Select(number => FormattableString.Invariant($"{number}")));
}
