# Runs the Pester tests against the built module. The exit code is the number of failures.
param([string] $Path, [string] $CountsPath, [string] $ExcludeTag)

$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot 'Common.ps1')

Import-Module (Join-Path (Get-DownloadedPackage Pester) 'tools/Pester.psd1')

# Tests see the preference that a user's prompt has.
$ErrorActionPreference = 'Continue'
$result = Invoke-Pester -Path ($Path ? $Path : (Get-ProjectPath 'tests/Pester')) -ExcludeTagFilter @($ExcludeTag | Where-Object { $_ }) -PassThru
$failed = $result.FailedCount + $result.FailedBlocksCount + $result.FailedContainersCount
if ($CountsPath) {
    @{ Passed = $result.PassedCount; Failed = $failed } | ConvertTo-Json | Set-Content -LiteralPath $CountsPath
}
exit [Math]::Min($failed, 100)
