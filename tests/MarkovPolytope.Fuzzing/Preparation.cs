using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text;
using SharpFuzz;

namespace MarkovPolytope.Fuzzing;

/// <summary>Makes what afl-fuzz starts from.</summary>
internal static class Preparation
{
    public static void WriteSeeds(FuzzTarget target, string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (var (index, seed) in target.Seeds().Index())
        {
            File.WriteAllBytes(Path.Combine(folder, $"{index}"), seed);
        }
    }

    /// <summary>Makes a copy of this program report its branches, and writes a dictionary of words beside it.</summary>
    public static void Instrument(string folder)
    {
        string formats = Path.Combine(folder, "MarkovPolytope.Formats.dll");
        File.WriteAllLines(Path.Combine(folder, "words.txt"), Words(formats).Distinct().Select(DictionaryLine));
        Fuzzer.Instrument(formats, _ => true, Options.Value);
        Fuzzer.Instrument(Path.Combine(folder, "MarkovPolytope.Core.dll"), _ => true, Options.Value);
        Fuzzer.Instrument(Path.Combine(folder, "MarkovPolytope.Checker.dll"), _ => true, Options.Value);

        // Whatever the YAML parser throws must become our own error, so its paths are worth finding too.
        Fuzzer.Instrument(
            Path.Combine(folder, "YamlDotNet.dll"),
            type => type.StartsWith("YamlDotNet.Core.", StringComparison.Ordinal),
            Options.Value
        );
    }

    /// <summary>Numbers at the edges, and the readers' own short strings, which include every key and column name.</summary>
    private static List<string> Words(string assembly)
    {
        List<string> words =
        [
            .. "0 -0 -1 1e-320 1e308 1e999 1e-999 1/0 0/0 1/3 50% NaN .inf 65536 2147483647 4294967296".Split(' '),
            .. "&a *a <<: !!str ~ [] {} \"\" '' \\u0000 \\ud800 \uFEFF \U0001F600 \r\n ---".Split(' '),
        ];
        using var file = new PEReader(File.OpenRead(assembly));
        MetadataReader metadata = file.GetMetadataReader();
        for (var next = MetadataTokens.UserStringHandle(1); !next.IsNil; next = metadata.GetNextHandle(next))
        {
            if (metadata.GetUserString(next) is { Length: > 2 and < 20 } word && word.All(IsInKeys))
            {
                words.Add(word);
            }
        }

        return words;

        static bool IsInKeys(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '=';
    }

    private static string DictionaryLine(string word) =>
        $"\"{string.Concat(Encoding.UTF8.GetBytes(word).Select(value => $"\\x{value:X2}"))}\"";
}
