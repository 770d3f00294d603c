using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.Import, "AifvCode", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(AifvCode))]
public sealed class ImportAifvCodeCommand : ImportCmdlet
{
    private protected override object Import(string file) => ReadFile(file, Files.ReadCode);
}
