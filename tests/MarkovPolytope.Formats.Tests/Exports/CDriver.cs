using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Exports;

namespace MarkovPolytope.Tests.Exports;

/// <summary>Builds one C program around several exported headers, and has it encode and decode.</summary>
internal static class CDriver
{
    private const string Common = """
        #include <stdio.h>
        #include <stdlib.h>
        #include <string.h>

        static long next(void) { long value; if (scanf("%ld", &value) != 1) exit(0); return value; }

        static size_t least(size_t a, size_t b) { return a < b ? a : b; }

        static size_t cut(size_t longest, size_t left) { return least((size_t)rand() % (longest + 1), left); }

        static void *copy(const void *from, size_t size) { return memcpy(malloc(size), from, size); }

        /* Each buffer has exactly the size that the coder is told, so the sanitizer sees any step outside it.
           A message is coded whole, and then three times in pieces, which must give the same. */
        #define RUN(IN, OUT, whole, piece, finish, state, init, full) { \
            size_t room = (size_t)next(), count = (size_t)next(), size = room, i, longest; \
            IN *in = (IN *)malloc(count * sizeof *in); \
            OUT *out = (OUT *)malloc(room * sizeof *out); \
            int status; \
            for (i = 0; i < count; i++) in[i] = (IN)next(); \
            printf("%d", status = (int)whole); \
            for (i = 0; status == 0 && i < size; i++) printf(" %ld", (long)out[i]); \
            for (longest = 1; longest < 20 && status != full; longest *= 4) { \
                state coder; \
                size_t at = 0, done = 0; \
                int result = 0, is_last = 0; \
                init; \
                while (result == full || (result == 0 && !is_last)) { \
                    size_t length = cut(longest, count - at), capacity = cut(longest, longest), taken = 0, written; \
                    IN *part = (IN *)copy(in + at, length * sizeof *in); \
                    OUT *got = (OUT *)malloc(capacity * sizeof *got); \
                    is_last |= result == 0 && at == count; \
                    result = (int)(is_last ? finish(&coder, got, capacity, &written) \
                        : piece(&coder, part, length, &taken, got, capacity, &written)); \
                    if (result == 0 && !is_last && taken != length) abort(); \
                    if (status == 0 && memcmp(got, out + done, written * sizeof *got) != 0) abort(); \
                    at += taken; done += written; free(part); free(got); \
                } \
                if (result != status || (status == 0 && done != size)) abort(); \
            } \
            free(in); free(out); puts(""); }

        #define DRIVE(name, NAME, unit) static void drive_##name(void) { \
            if (sizeof(name##_encoder) != NAME##_ENCODER_BYTES || sizeof(name##_decoder) != NAME##_DECODER_BYTES) abort(); \
            if (next()) RUN(unit, name##_symbol, name##_decode(in, count, out, room), name##_decode_piece, \
                name##_decode_finish, name##_decoder, name##_decoder_init(&coder, (uint32_t)room), NAME##_OUTPUT_FULL) \
            else RUN(name##_symbol, unit, name##_encode(in, count, out, room = least(room, NAME##_MAX_SIZE(count)), &size), \
                name##_encode_piece, name##_encode_finish, name##_encoder, name##_encoder_init(&coder), NAME##_OUTPUT_FULL) }
        """;

    public static readonly string[] Strict =
    [
        "-std=c99",
        "-pedantic",
        "-Wall",
        "-Wextra",
        "-Wconversion",
        "-Wshadow",
        "-Werror",
    ];

    // A fixed address keeps an older sanitizer from colliding with a newer kernel's random layout.
    private static string[] Sanitizers =>
        OperatingSystem.IsWindows() ? []
        : OperatingSystem.IsLinux() ? ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-no-pie"]
        : ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

    /// <summary>Compiles a program after including the header of each code, twice, and returns its path.</summary>
    public static string Build(Consumer folder, IReadOnlyDictionary<string, LosslessCode> codes, string program)
    {
        foreach (var (name, code) in codes)
        {
            File.WriteAllBytes(folder.PathOf($"{name}.h"), CodeExport.Write(code, $"{name}.h"));
        }

        folder.Save(
            "main.c",
            string.Concat(codes.Keys.Concat(codes.Keys).Select(name => $"#include \"{name}.h\"\n")) + program + "\n"
        );
        folder.Run("gcc", [.. Strict, .. Sanitizers, "main.c", "-o", "main.exe"]);
        return folder.PathOf("main.exe");
    }

    /// <summary>A program that answers each line "code decodes room count values" with "status values".</summary>
    public static string ProgramFor(IReadOnlyDictionary<string, LosslessCode> codes) =>
        $$"""
            {{Common}}
            {{string.Join(
                '\n',
                codes.Select(code =>
                    $"DRIVE({code.Key}, {code.Key.ToUpperInvariant()}, {UnitOf(code.Key, code.Value)})"
                )
            )}}
            static void (*const drivers[])(void) = { {{string.Join(
                ", ",
                codes.Keys.Select(name => $"drive_{name}")
            )}} };
            int main(void) { for (;;) drivers[next()](); }
            """;

    /// <summary>What each rank is in C, by the rule that the manual gives.</summary>
    public static int[] ValuesOf(AifvSource source) =>
        [
            .. source.Symbols.Select(
                (symbol, rank) =>
                    symbol is byte value ? value
                    : source is { SymbolKind: SymbolKind.Character, IsNumeric: false }
                        ? char.ConvertToUtf32((string)symbol, 0)
                    : source.Symbols.All(token => int.TryParse((string)token, out _)) ? Convert.ToInt32(symbol, null)
                    : rank
            ),
        ];

    private static string UnitOf(string name, LosslessCode code) => code is ChannelCode ? $"{name}_letter" : "uint8_t";
}
