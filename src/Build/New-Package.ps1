# Packs the built module for a PowerShell repository, and the core and its proof checker for NuGet.
param([Parameter(Mandatory)] [string] $Destination)

$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot 'Common.ps1')

$staged = Get-ProjectPath 'artifacts/staged/MarkovPolytope'
Copy-Module $staged
$null = [IO.Directory]::CreateDirectory($Destination)
Compress-PSResource -Path $staged -DestinationPath $Destination
foreach ($library in 'Checker', 'Core') {
    Invoke-Dotnet pack (Get-ProjectPath "src/MarkovPolytope.$library") --configuration Release --no-build --output (Join-Path $Destination 'nuget') --verbosity quiet --nologo
}
(Get-ChildItem -LiteralPath $Destination -Filter MarkovPolytope*.nupkg -Depth 1).FullName
