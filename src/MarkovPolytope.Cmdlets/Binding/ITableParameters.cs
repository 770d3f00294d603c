using System.Management.Automation;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>The parameters that say how to read a table. Their cmdlets have no base class in common that could declare them.</summary>
internal interface ITableParameters
{
    string? Sheet => null;

    SwitchParameter Normalize { get; }

    string? StateColumn { get; }

    string[]? GroupBy { get; }

    string[]? OrderBy { get; }

    TableOptions Options =>
        new()
        {
            Sheet = Sheet,
            Normalize = Normalize,
            StateColumn = StateColumn,
            GroupBy = GroupBy ?? [],
            OrderBy = OrderBy ?? [],
        };
}
