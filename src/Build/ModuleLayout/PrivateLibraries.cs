using System.Runtime.CompilerServices;
using Mono.Cecil;

namespace ModuleLayout;

/// <summary>Gives each third-party library a name of our own, and hides its types from all but our assemblies.</summary>
/// <remarks>
/// A shell holds one assembly of each name, so two modules with different versions of a library clash. A private load
/// context cannot help the core's libraries: the core must load normally for type literals and Add-Type to find it,
/// and would then take any newer version that is already there.
/// </remarks>
internal static class PrivateLibraries
{
    private const string OurPrefix = "MarkovPolytope.";
    private const string LibraryPrefix = "MarkovPolytope.Private.";

    public static void CopyAssemblies(string built, OutputFolder bin)
    {
        using var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(built);

        // Writing looks up the enums that constants use, by which time their library has its new name.
        resolver.ResolveFailure += (_, name) =>
            name.Name.StartsWith(LibraryPrefix, StringComparison.Ordinal)
                ? resolver.Resolve(new AssemblyNameReference(name.Name[LibraryPrefix.Length..], name.Version))
                : null;
        Dictionary<string, ModuleDefinition> modules = Directory
            .GetFiles(built, "*.dll")
            .Select(file => ModuleDefinition.ReadModule(file, new ReaderParameters { AssemblyResolver = resolver }))
            .ToDictionary(module => module.Assembly.Name.Name);
        HashSet<string> libraries =
        [
            .. modules.Keys.Where(name => !name.StartsWith(OurPrefix, StringComparison.Ordinal)),
        ];
        ILookup<string, string> users = modules
            .SelectMany(pair => pair.Value.AssemblyReferences, (pair, used) => (User: pair.Key, Used: used.Name))
            .ToLookup(use => use.Used, use => ShippedName(use.User));

        foreach (var (name, module) in modules)
        {
            string file = $"{ShippedName(name)}.dll";
            AssemblyNameReference[] used = [.. module.AssemblyReferences.Where(used => libraries.Contains(used.Name))];
            if (libraries.Contains(name))
            {
                if (bin.TryKeep(file, earlier => IsCopyOf(module, users[name], earlier)))
                {
                    continue;
                }

                Hide(module, users[name]);
            }

            Array.ForEach(used, Rename);
            bin.Write(
                file,
                libraries.Contains(name) || used.Length > 0 ? Save(module) : File.ReadAllBytes(module.FileName)
            );
        }

        string ShippedName(string name) => libraries.Contains(name) ? LibraryPrefix + name : name;
    }

    private static bool IsCopyOf(ModuleDefinition library, IEnumerable<string> friends, string file)
    {
        using ModuleDefinition copy = ModuleDefinition.ReadModule(file);
        return copy.Mvid == library.Mvid
            && copy.Assembly.CustomAttributes.Where(IsFriendship)
                .Select(attribute => (string)attribute.ConstructorArguments[0].Value)
                .ToHashSet()
                .SetEquals(friends);
    }

    private static void Hide(ModuleDefinition library, IEnumerable<string> friends)
    {
        Rename(library.Assembly.Name);
        library.Name = $"{library.Assembly.Name.Name}.dll";
        library.Attributes &= ~ModuleAttributes.StrongNameSigned;
        foreach (TypeDefinition type in library.Types)
        {
            type.IsNotPublic = true;
        }

        var attributes = library.Assembly.CustomAttributes;
        attributes.Where(IsFriendship).ToList().ForEach(attribute => attributes.Remove(attribute));
        TypeSystem types = library.TypeSystem;
        var friendship = new TypeReference(
            typeof(InternalsVisibleToAttribute).Namespace,
            nameof(InternalsVisibleToAttribute),
            library,
            types.CoreLibrary
        );
        var constructor = new MethodReference(".ctor", types.Void, friendship)
        {
            HasThis = true,
            Parameters = { new ParameterDefinition(types.String) },
        };
        foreach (string friend in friends)
        {
            attributes.Add(new CustomAttribute(constructor) { ConstructorArguments = { new(types.String, friend) } });
        }
    }

    private static bool IsFriendship(CustomAttribute attribute) =>
        attribute.AttributeType.Name == nameof(InternalsVisibleToAttribute);

    private static void Rename(AssemblyNameReference name)
    {
        name.Name = LibraryPrefix + name.Name;
        name.PublicKey = [];
        name.PublicKeyToken = [];
    }

    private static byte[] Save(ModuleDefinition module)
    {
        using var stream = new MemoryStream();
        module.Write(stream);
        return stream.ToArray();
    }
}
