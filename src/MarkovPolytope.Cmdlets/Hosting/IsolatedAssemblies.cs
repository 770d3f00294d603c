using System.Management.Automation;
using System.Reflection;
using System.Runtime.Loader;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>Loads the file formats and their libraries in a context of their own, so that another module's YamlDotNet cannot clash with ours.</summary>
public sealed class IsolatedAssemblies : IModuleAssemblyInitializer
{
    private static readonly string Folder = Path.Combine(
        Path.GetDirectoryName(typeof(IsolatedAssemblies).Assembly.Location)!,
        "isolated"
    );

    // The handler is never removed: other runspaces, and objects that outlive Remove-Module, may still need it.
    private static readonly Lazy<PrivateContext> Context = new(() =>
    {
        var context = new PrivateContext();
        AssemblyLoadContext.GetLoadContext(typeof(IsolatedAssemblies).Assembly)!.Resolving += (_, name) =>
            name.Name == "MarkovPolytope.Formats" ? context.LoadFromAssemblyName(name) : null;
        return context;
    });

    void IModuleAssemblyInitializer.OnImport() => _ = Context.Value;

    private sealed class PrivateContext() : AssemblyLoadContext("MarkovPolytope")
    {
        protected override Assembly? Load(AssemblyName name) =>
            name.Name == "MarkovPolytope.Core" ? typeof(Fraction).Assembly
            : Path.Combine(Folder, $"{name.Name}.dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path)
            : null;
    }
}
