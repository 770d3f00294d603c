using System.Management.Automation;
using System.Text;
using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Transitions;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>Carries objects through PowerShell's serializer, which keeps only properties. A hidden one holds the object's own file format.</summary>
/// <remarks>It is public only because module/Types.ps1xml must reach it.</remarks>
public static class Portable
{
    private const string Property = "PortableForm";
    private const int MostTransitionsInJson = 100_000;

    public static string FormOf(PSObject instance) =>
        instance.BaseObject switch
        {
            LosslessCode code => Encoding.UTF8.GetString(Files.Write(code, asJson: true)),
            EncodedMessage message => (message.IsOfNumbers ? "#" : "") + Convert.ToBase64String(message.Packed),
            ListedProblem { Rows.Targets.Length: > MostTransitionsInJson } large when TableOf(large) is { } table =>
                table,
            var problem => Encoding.UTF8.GetString(Files.WriteCopy((MarkovProblem)problem)),
        };

    /// <summary>Whether the value is a code, or a copy of one from another session.</summary>
    internal static bool IsCode(object? value) =>
        ScriptValues.Unwrap(value) is LosslessCode
        || (
            value is PSObject { BaseObject: PSCustomObject, TypeNames: [{ } name, ..] }
            && name.StartsWith("Deserialized.MarkovPolytope.", StringComparison.Ordinal)
            && CodeFamily.All.Any(family => name == $"Deserialized.{family.CodeType.FullName}")
        );

    internal static object? Revive(object? value)
    {
        if (value is not PSObject { BaseObject: PSCustomObject } copy)
        {
            return value;
        }

        var context = new ReadContext(null, _ => { });

        // Copies saved by the first release name no base class of a code or a message.
        return CodeFamily.All.Any(family => Is(family.CodeType)) ? Files.ReadCode(Form(), context)
            : Is(typeof(MarkovProblem)) ? Files.ReadProblem(Form(), context)
            : copy.Properties[Property] is not null && Revive(copy.Properties["Code"]?.Value) is LosslessCode code
                ? code.ReadBytes(
                        Convert.FromBase64String(Text().TrimStart('#')),
                        (int)copy.Properties[nameof(EncodedMessage.SymbolCount)].Value
                    )
                    .GivenAs(numbers: Text().StartsWith('#'))
            : value;

        bool Is(Type type) => copy.TypeNames.Contains($"Deserialized.{type.FullName}");

        MemoryStream Form() => new(Encoding.UTF8.GetBytes(Text()));

        string Text() =>
            copy.Properties[Property]?.Value as string
            ?? throw CmdletErrors.UnsuitableInput.With(
                $"This copy from another session cannot be rebuilt. That happens to a problem with a script-block oracle, and to objects too large to export."
            );
    }

    /// <summary>Null if a table cannot hold the problem's names, or a string the table.</summary>
    private static string? TableOf(ListedProblem problem)
    {
        const int MostBytes = 1_000_000_000;
        using var bytes = new MemoryStream();
        try
        {
            TableWriter.Write(
                problem,
                bytes,
                _ =>
                {
                    if (bytes.Length > MostBytes)
                    {
                        throw DocumentWriter.TooLarge();
                    }
                },
                keepsCostName: true
            );
            return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
        }
        catch (MarkovPolytopeException)
        {
            return null;
        }
    }
}
