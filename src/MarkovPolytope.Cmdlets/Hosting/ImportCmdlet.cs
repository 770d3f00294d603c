namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet that loads one object from each file.</summary>
public abstract class ImportCmdlet : FileCmdlet
{
    private protected ImportCmdlet() { }

    private protected override void ProcessFile(string file) => WriteObject(Import(file));

    private protected abstract object Import(string file);
}
