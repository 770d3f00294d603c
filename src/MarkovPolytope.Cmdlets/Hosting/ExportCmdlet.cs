using System.Management.Automation;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet that saves one object to one file.</summary>
public abstract class ExportCmdlet : WritingCmdlet
{
    private protected ExportCmdlet() { }

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    public string Path { get; set; } = "";

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected bool WantsJson => Path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);

    private protected void Export(object target, string action, Func<byte[]> content) => Attempt(target, () =>
        {
            string file = FullPath(Path);
            if (MayWrite(file, action))
            {
                byte[] bytes = content();
                Replace(file, null, stream => stream.Write(bytes));
                if (PassThru)
                {
                    WriteObject(new FileInfo(file));
                }
            }
        });
}
