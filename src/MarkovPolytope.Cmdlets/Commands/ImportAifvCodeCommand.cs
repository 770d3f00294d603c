using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.Import, "AifvCode", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(AifvCode), typeof(LosslessCode))]
public sealed class ImportAifvCodeCommand : ImportCmdlet
{
    private protected override object Import(string file) => ReadFile(file, Files.ReadCode);
}
