# Lists what scripts can depend on, one fact a line. The core's public types are in its PublicAPI files.
$module = Import-Module "$PSScriptRoot/../../MarkovPolytope.psd1" -PassThru
$lines = foreach ($cmdlet in $module.ExportedCmdlets.Values) {
    $cmdlet.OutputType.ForEach({ "$cmdlet outputs $($_.Name)" })
    foreach ($set in $cmdlet.ParameterSets) {
        $own = $set.Parameters | Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters)
        "$cmdlet ($($set.Name)$($set.IsDefault ? ', the default' : '')) requires: $(($own | Where-Object IsMandatory).Name | Sort-Object)".TrimEnd()
        foreach ($parameter in $own) {
            $type = [Nullable]::GetUnderlyingType($parameter.ParameterType) ?? $parameter.ParameterType
            $facts = @(
                if ($parameter.Position -ge 0) { "position $($parameter.Position)" }
                if ($parameter.ValueFromPipeline) { 'piped' }
                if ($parameter.ValueFromPipelineByPropertyName) { 'piped by name' }
                $parameter.Aliases.ForEach({ "alias $_" })
            )
            "$cmdlet -$($parameter.Name) [$($type.Name)] $($facts -join ', ')".TrimEnd()
        }
    }
}
$lines += [MarkovPolytope.Cmdlets.AifvFileResult].GetProperties().ForEach({ "AifvFileResult.$($_.Name)" })
$lines += $module.ExportedAliases.Values.ForEach({ "alias $($_.Name) $($_.Definition)" })

$formats = [Reflection.Assembly]::LoadFrom((Join-Path $module.ModuleBase 'module/bin/MarkovPolytope.Formats.dll'))
$assemblies = [MarkovPolytope.Fraction].Assembly, [MarkovPolytope.Cmdlets.AifvFileResult].Assembly, $formats
$lines += $assemblies.GetTypes() | Where-Object Name -Like *Errors | ForEach-Object { $_.GetFields() } |
    ForEach-Object { $kind = $_.GetValue($null); "error $($kind.Id) $($kind.Group)" }
[Collections.Generic.SortedSet[string]]::new([string[]]$lines, [StringComparer]::Ordinal)
