using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;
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
    public void The_C_coder_agrees_with_ours_on_messages_and_on_damaged_input_however_it_is_cut()
    {
        var random = new Random(16);
        Dictionary<string, LosslessCode> codes = new(SampleCodes.All)
        {
            ["sensor"] = Sensor(),
            ["deep"] = Sensor(2, 100),
        };
        (string Request, string Answer)[] cases =
        [
            .. codes.Values.SelectMany(
                (code, index) =>
                    CasesFor(code, random)
                        .Select(each => (FormattableString.Invariant($"{index} {each.Request}"), each.Answer))
            ),
        ];
        using var folder = new Consumer();
        string program = CDriver.Build(folder, codes, CDriver.ProgramFor(codes));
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

    [FactWith("gcc")]
    [Trait("Needs", "Tools")]
    public void Headers_with_any_file_names_can_be_used_together_and_beside_the_standard_library()
    {
        string[] files = ["датчик", "мотор", "a-b", "a_b", "a b", "exit", "Sensor", "my code-2.v1", "8bit"];
        using var folder = new Consumer();
        var (includes, checks) = (new StringBuilder("#include <stdlib.h>\n"), new StringBuilder());
        for (int i = 0; i < files.Length; i++)
        {
            string header = HeaderOf(AifvCode.Design(KnownNumbers(i + 1), 1), $"{files[i]}.h");
            string prefix = Regex.Match(header, @"(\w+)_encode_piece\(\n").Groups[1].Value;
            folder.Save($"{i}.h", header);
            includes.Append(CultureInfo.InvariantCulture, $"#include \"{i}.h\"\n");
            checks.Append(
                CultureInfo.InvariantCulture,
                $"{prefix}_rank_of({i}) == {i} && {prefix.ToUpperInvariant()}_SYMBOL_COUNT == {i + 1} && "
            );
        }

        // The short names are those of earlier releases. An ambiguous one is gone, unless it is some file's very name.
        folder.Save(
            "main.c",
            $$"""
            {{includes}}
            #ifdef code_encode
            #error
            #endif
            int main(void) {
                return {{checks}} A_B_SYMBOL_COUNT == 4 && exit_rank_of(5) == 5 && SENSOR_SYMBOL_COUNT == 7
                    && my_code_2_v1_rank_of(7) == 7 && CODE_8BIT_SUCCESS == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
            }

            """
        );
        folder.Run("gcc", [.. CDriver.Strict, "main.c", "-o", "main.exe"]);
        Assert.Empty(folder.Run(folder.PathOf("main.exe"), []));
    }

    [FactWith("g++")]
    [Trait("Needs", "Tools")]
    public void Headers_compile_as_C_plus_plus()
    {
        using var folder = new Consumer();
        folder.Save("all.cpp", string.Concat(SampleCodes.All.Select(code => HeaderOf(code.Value, $"{code.Key}.h"))));
        Assert.Empty(folder.Run("g++", ["-fsyntax-only", .. CDriver.Strict[1..], "all.cpp"]));
    }

    [FactWith("arm-none-eabi-gcc")]
    [Trait("Needs", "Tools")]
    public void On_a_Cortex_M0_a_header_needs_no_library_and_takes_the_bytes_that_it_states()
    {
        using var folder = new Consumer();
        folder.Save("sensor.h", HeaderOf(Sensor(), "sensor.h"));
        folder.Save(
            "main.c",
            """
            #include "sensor.h"
            typedef char encoder_size[sizeof(sensor_encoder) == SENSOR_ENCODER_BYTES ? 1 : -1];
            typedef char decoder_size[sizeof(sensor_decoder) == SENSOR_DECODER_BYTES ? 1 : -1];
            void (*functions[])(void) = {
                (void (*)(void))sensor_encode, (void (*)(void))sensor_encode_finish, (void (*)(void))sensor_decode,
                (void (*)(void))sensor_decode_piece, (void (*)(void))sensor_decode_finish, (void (*)(void))sensor_decoder_init
            };

            """
        );
        folder.Run(
            "arm-none-eabi-gcc",
            [.. CDriver.Strict, "-mcpu=cortex-m0", "-mthumb", "-Os", "-ffreestanding", "-c", "main.c"]
        );

        // Each line has an address, a size, a kind and a name. An undefined symbol has only the last two.
        string[][] symbols =
        [
            .. folder
                .Run("arm-none-eabi-nm", ["-S", "-td", "main.o"])
                .TrimEnd()
                .Split('\n')
                .Select(line => line.Trim().Split(' ')),
        ];
        Assert.All(symbols, symbol => Assert.Equal(4, symbol.Length));
        Assert.Equal(
            TableBytesOf(Sensor()),
            symbols.Where(symbol => symbol[2] == "r").Sum(symbol => int.Parse(symbol[1], CultureInfo.InvariantCulture))
        );
    }

    [Theory]
    [InlineData(3, 12)]
    [InlineData(6, 100)]
    public void The_tables_for_64_symbols_and_an_escape_take_under_2_KB(int treeCount, int maxLength) =>
        Assert.InRange(TableBytesOf(Sensor(treeCount, maxLength)), 1, 1_999);

    [Fact]
    public void Whole_numbers_stay_numbers_and_the_digits_of_a_text_stay_characters()
    {
        Assert.Contains(
            "a_values[3] = {\n    0, 1, 2,",
            HeaderOf(SampleCodes.All["aifv_digits"], "a.h"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "a_values[3] = {\n    48, 49, 50,",
            HeaderOf(AifvCode.Design(AifvSource.FromText("000112")), "a.h"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void No_line_is_longer_than_C99_allows() =>
        Assert.InRange(
            HeaderOf(AifvCode.Design(SampleCodes.Tokens("a", new string('é', 2_047))), $"{new string('x', 250)}.h")
                .Split('\n')
                .Max(line => line.Length),
            1,
            4_095
        );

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

    private static string HeaderOf(LosslessCode code, string file) =>
        Encoding.ASCII.GetString(CodeExport.Write(code, file));

    private static int TableBytesOf(LosslessCode code) =>
        int.Parse(
            Regex.Match(HeaderOf(code, "a.h"), @"A_TABLE_BYTES (\d+)u").Groups[1].Value,
            CultureInfo.InvariantCulture
        );

    private static AifvSource KnownNumbers(int count) => AifvSource.FromNumbers([.. Enumerable.Range(0, count)]);

    /// <summary>The steps between a sensor's readings, from −32 to 31, each a third as likely as the one nearer to 0.</summary>
    private static AifvCode Sensor(int treeCount = 3, int maxLength = 12)
    {
        AifvSource steps = AifvSource.FromNumberWeights(
            Enumerable
                .Range(-32, 64)
                .Select(step => KeyValuePair.Create(step, (Fraction)BigInteger.Pow(3, 32 - Math.Abs(step))))
        );
        return AifvCode.Solve(new AifvProblem(steps, treeCount).WithEscape(16).WithMaxLength(maxLength));
    }

    private static IEnumerable<(string Request, string Answer)> CasesFor(LosslessCode code, Random random)
    {
        AifvEscape? escape = (code as AifvCode)?.Escape;
        int[] known = CDriver.ValuesOf(code.Source),
            values = escape is null
                ? known
                : [.. known, escape.Least, Math.Min(escape.Most, 0x10FFFF), escape.Least / 3, 100];
        IEnumerable<int[]> messages = Enumerable
            .Range(0, 60)
            .Select(i =>
                Enumerable
                    .Range(0, i < 50 ? i % 12 : 300)
                    .Select(_ => (int)(values.Length * Math.Pow(random.NextDouble(), 1 + (i % 5 * 2))))
                    .ToArray()
            );
        foreach (int[] ranks in messages.Append([.. Enumerable.Range(0, values.Length)]))
        {
            int[] symbols = Array.ConvertAll(ranks, rank => values[rank]),
                output = OutputOf(code.EncodeValues(symbols));
            yield return (Request(0, output.Length, symbols), Success(output));
            yield return (Request(1, symbols.Length, output), Success(symbols));
            if (output.Length > 0)
            {
                yield return (Request(0, output.Length - 1, symbols), OutputFull);
            }

            foreach (var (damaged, count) in Damage(code, output, symbols.Length, random))
            {
                yield return (Request(1, count, damaged), Verdict(code, damaged, count));
            }
        }

        int[] strangers =
            escape is null ? [.. Enumerable.Range(0, 128).Except(values)]
            : escape.Bits == 12 ? [escape.Least - 1, escape.Most + 1]
            : escape.Bits == 21 ? [0xD800, 0x110000]
            : [];
        foreach (int stranger in strangers)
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

    private static string Verdict(LosslessCode code, int[] output, int count)
    {
        try
        {
            return Success(Read(code, output, count).DecodeValues());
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
