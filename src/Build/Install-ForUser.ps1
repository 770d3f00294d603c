# Copies the built module to where PowerShell finds it by name.
param([string] $ModulesPath)

$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot 'Common.ps1')

if (-not $ModulesPath) {
    $ModulesPath = $IsWindows ?
        (Join-Path ([Environment]::GetFolderPath('MyDocuments')) 'PowerShell/Modules') :
        [Management.Automation.Platform]::SelectProductNameForDirectory('USER_MODULES')
}

$version = (Import-PowerShellDataFile -LiteralPath (Get-ProjectPath 'MarkovPolytope.psd1')).ModuleVersion
$destination = Join-Path $ModulesPath 'MarkovPolytope' $version
Copy-Module $destination
"Installed in $destination. To uninstall, delete that folder."
