using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace MarkovPolytope.Formats.Exports;

/// <summary>The C names of a header, which differ for any two file names.</summary>
/// <remarks>
/// A file name that is not its own short prefix, such as My-Code, gets a hash after that prefix. Macros then offer the
/// short names too, unless the program includes another header with the same short prefix.
/// </remarks>
internal sealed partial class CNames
{
    private static readonly string[] Documented =
    [
        .. """
            name_symbol name_letter name_status name_encode name_decode name_tokens name_token_lengths name_find_token
            name_rank_of name_symbol_of name_encoder name_encoder_init name_encode_piece name_encode_finish name_decoder
            name_decoder_init name_decode_piece name_decode_finish NAME_SUCCESS NAME_UNKNOWN_SYMBOL NAME_OUTPUT_FULL
            NAME_INPUT_ENDS NAME_NO_CODEWORD NAME_LEFT_OVER NAME_MAX_SIZE NAME_SYMBOL_COUNT NAME_MOST_BITS
            NAME_MOST_LETTERS NAME_WORD_COUNT NAME_CODEWORD_BITS NAME_LETTER_COUNT NAME_DELAY NAME_ESCAPE_BITS
            NAME_ENDLESS NAME_TABLE_BYTES NAME_ENCODER_BYTES NAME_DECODER_BYTES
            """.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries),
    ];

    // Of the names that we could make, these belong to the C library, to glibc or to Windows.
    private static readonly string[] Taken =
    [
        "EXIT_SUCCESS",
        "NETDB_SUCCESS",
        "NSS_STATUS_SUCCESS",
        "ERROR_SUCCESS",
        "STATUS_SUCCESS",
    ];

    private readonly string shortPrefix;
    private readonly string prefix;

    public CNames(string fileName)
    {
        string letters = NotInNames().Replace(fileName, "_").Trim('_').ToLowerInvariant();
        shortPrefix = letters is [>= 'a', ..] ? letters : $"code_{letters}".TrimEnd('_');
        prefix =
            shortPrefix == fileName && !Documented.Any(IsTaken)
                ? shortPrefix
                : $"{shortPrefix}_{Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(fileName)), 0, 4).ToLowerInvariant()}";
    }

    public string Guard => $"MARKOVPOLYTOPE_{prefix.ToUpperInvariant()}_H";

    /// <summary>Takes the short names away from an earlier header, since they could now mean either.</summary>
    public string Prologue =>
        $"""
            /* If a header with a similar file name has offered these short names, they would now be ambiguous. */
            #ifdef {Marker("SHORT")}
            #undef {Marker("SHORT")}
            {string.Join('\n', ShortNames.Select(name => $"#undef {With(shortPrefix, name)}"))}
            #endif
            """;

    private IEnumerable<string> ShortNames => Documented.Where(name => !IsTaken(name));

    /// <summary>Replaces "name_" and "NAME_" by the header's own prefix.</summary>
    public string Named(string code) => With(prefix, code);

    /// <summary>Offers the short names for what the header defines, and notes that the short prefix is in use.</summary>
    public string Epilogue(string code)
    {
        IEnumerable<string> aliases = ShortNames
            .Where(name => code.Contains(Named(name), StringComparison.Ordinal))
            .Select(name => $"#define {With(shortPrefix, name)} {Named(name)}");
        string claim = $"#define {Marker("USED")}";
        return prefix == shortPrefix
            ? claim
            : $"""
                /* Short names, unless a header with a similar file name came first. */
                #ifndef {Marker("USED")}
                {claim}
                #define {Marker("SHORT")}
                {string.Join('\n', aliases)}
                #endif
                """;
    }

    /// <summary>The opening comment, in the names that a user would write.</summary>
    public string Described(string usage) =>
        With(shortPrefix, usage)
        + (
            prefix == shortPrefix
                ? ""
                : $"\n\nThese names are macros. If a program includes a header with a similar file name, or one of them is\nalready in use, write {prefix} in place of {shortPrefix}."
        );

    private static string With(string prefix, string code) =>
        Placeholder().Replace(code, match => match.Value == "name" ? prefix : prefix.ToUpperInvariant());

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex NotInNames();

    [GeneratedRegex(@"\b(name|NAME)(?=_)")]
    private static partial Regex Placeholder();

    private bool IsTaken(string name) => Taken.Contains(With(shortPrefix, name));

    private string Marker(string fact) => $"MARKOVPOLYTOPE_{shortPrefix.ToUpperInvariant()}_{fact}";
}
