using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Exports;

namespace MarkovPolytope.Tests.Exports;

/// <summary>Builds one C program around several exported headers, and has it encode and decode.</summary>
internal static class CDriver
{
    // Each buffer has exactly the size that the coder is told, so the sanitizer sees any step outside it.
    private const string Common = """
        #include <stdio.h>
        #include <stdlib.h>
        #include <string.h>

        static long next(void) { long value; if (scanf("%ld", &value) != 1) exit(0); return value; }

        #define DRIVE(name, NAME, unit) static void drive_##name(void) { \
            int decodes = (int)next(), status; \
            size_t room = (size_t)next(), count = (size_t)next(), size = 0, i; \
            if (decodes) { \
                unit *in = (unit *)malloc(count * sizeof *in); \
                name##_symbol *out = (name##_symbol *)malloc(room * sizeof *out); \
                for (i = 0; i < count; i++) in[i] = (unit)next(); \
                printf("%d", status = (int)name##_decode(in, count, out, room)); \
                for (i = 0; status == 0 && i < room; i++) printf(" %ld", (long)out[i]); \
                free(in); free(out); \
            } else { \
                name##_symbol *in = (name##_symbol *)malloc(count * sizeof *in); \
                unit *out = (unit *)malloc(room * sizeof *out); \
                for (i = 0; i < count; i++) in[i] = (name##_symbol)next(); \
                printf("%d", status = (int)name##_encode(in, count, out, room, &size)); \
                for (i = 0; i < size; i++) printf(" %ld", (long)out[i]); \
                if (size > NAME##_MAX_SIZE(count)) abort(); \
                free(in); free(out); \
            } \
            puts(""); }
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
                    : source.SymbolKind == SymbolKind.Character ? char.ConvertToUtf32((string)symbol, 0)
                    : source.Symbols.All(token => int.TryParse((string)token, out _)) ? Convert.ToInt32(symbol, null)
                    : rank
            ),
        ];

    private static string UnitOf(string name, LosslessCode code) => code is ChannelCode ? $"{name}_letter" : "uint8_t";
}
