using System.Management.Automation;
using System.Text;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Compression;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>Carries objects through PowerShell's serializer, which keeps only properties. A hidden one holds the object's own file format.</summary>
/// <remarks>It is public only because module/Types.ps1xml must reach it.</remarks>
public static class Portable
{
    private const string Property = "PortableForm";

    public static string FormOf(PSObject instance) =>
        instance.BaseObject switch
        {
            AifvCode code => Encoding.UTF8.GetString(Files.Write(code, asJson: true)),
            AifvEncoded encoded => Convert.ToBase64String(encoded.Bytes),
            var problem => Encoding.UTF8.GetString(Files.Write((MarkovProblem)problem, asJson: true)),
        };

    internal static object? Revive(object? value)
    {
        if (value is not PSObject { BaseObject: PSCustomObject } copy)
        {
            return value;
        }

        var context = new ReadContext(null, _ => { });
        return Is<AifvCode>() ? Files.ReadCode(Form(), context)
            : Is<MarkovProblem>() ? Files.ReadProblem(Form(), context)
            : Is<AifvEncoded>() && Revive(copy.Properties[nameof(AifvEncoded.Code)]?.Value) is AifvCode code
                ? AifvEncoded.FromEncodedBytes(
                    code,
                    Convert.FromBase64String(Text()),
                    (int)copy.Properties[nameof(AifvEncoded.SymbolCount)].Value
                )
            : value;

        bool Is<T>() => copy.TypeNames.Contains($"Deserialized.{typeof(T).FullName}");

        MemoryStream Form() => new(Encoding.UTF8.GetBytes(Text()));

        string Text() =>
            copy.Properties[Property]?.Value as string
            ?? throw CmdletErrors.UnsuitableInput.With(
                $"This copy from another session cannot be rebuilt. That happens to a problem with a script-block oracle, and to objects too large to export."
            );
    }
}
