# Runs the Pester tests against the built module. The exit code is the number of failures.
param([string] $Path, [string] $CountsPath)

$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot 'Common.ps1')

$project = Get-ProjectPath 'tests/MarkovPolytope.Core.Tests/MarkovPolytope.Core.Tests.csproj'
$restored = Invoke-Dotnet msbuild $project -restore -nologo '-getProperty:NuGetPackageRoot' '-getItem:PackageDownload' | ConvertFrom-Json
$version = ($restored.Items.PackageDownload | Where-Object Identity -EQ Pester).Version.Trim('[', ']')
Import-Module (Join-Path $restored.Properties.NuGetPackageRoot 'pester' $version 'tools/Pester.psd1')

# Tests see the preference that a user's prompt has.
$ErrorActionPreference = 'Continue'
$result = Invoke-Pester -Path ($Path ? $Path : (Get-ProjectPath 'tests/Pester')) -PassThru
$failed = $result.FailedCount + $result.FailedBlocksCount + $result.FailedContainersCount
if ($CountsPath) {
    @{ Passed = $result.PassedCount; Failed = $failed } | ConvertTo-Json | Set-Content -LiteralPath $CountsPath
}
exit [Math]::Min($failed, 100)
