using ModuleLayout;

if (args is not [string built, string module])
{
    Console.Error.WriteLine("Give the folder of the built assemblies, and the module's folder.");
    return 1;
}

var bin = new OutputFolder(Path.Combine(module, "bin"));
PrivateLibraries.CopyAssemblies(built, bin);

// A manifest takes no wildcards. It names these two files, so that a new family only adds files of its own.
bin.Write("MarkovPolytope.Types.ps1xml", Ps1xml.JoinTypes(module, Path.Combine(module, "types")));
bin.Write("MarkovPolytope.Format.ps1xml", Ps1xml.JoinViews(Path.Combine(module, "views")));
bin.RemoveOtherFiles();
return 0;
