#Requires -Version 7.4
<#
.SYNOPSIS
Builds, tests and runs MarkovPolytope.

.DESCRIPTION
Build      builds the module, after which Import-Module ./MarkovPolytope.psd1 works.
Test       lints, then runs the xunit and Pester tests.
Pester     runs the Pester tests alone; -Path picks files.
Oldest     runs the Pester tests on PowerShell 7.4; -Path picks files.
Demo       designs the optimal code for the file at -Path, then encodes and decodes it.
Shell      opens a prompt with the module loaded.
Package    makes the module's .nupkg and the NuGet packages, in artifacts or in the folder -Path.
Install    installs the module for the current user, or in the modules folder -Path.
Benchmark  runs the benchmarks; -Suite picks some, and -Path is a folder of files to use as the corpus.
Fuzz       fuzzes the readers and decoders with afl++; -Target picks some, and -Minutes is the time for each.
Windows    runs the tests on the Windows builds of .NET and PowerShell under Wine; -Path picks Pester files.
#>
[CmdletBinding()]
param(
    [ValidateSet('Build', 'Test', 'Pester', 'Oldest', 'Demo', 'Shell', 'Package', 'Install', 'Benchmark', 'Fuzz', 'Windows')]
    [string] $Task = 'Build',
    [string] $Path,
    [string[]] $Suite = @(),
    [string[]] $Target = @(),
    [ValidateRange(0.1, 100000)] [double] $Minutes = 10
)

$ErrorActionPreference = 'Stop'
Set-StrictMode -Version Latest
. (Join-Path $PSScriptRoot 'src/Build/Common.ps1')

# A child shell would resolve a relative path from another folder.
if ($Path) { $Path = $PSCmdlet.GetUnresolvedProviderPathFromPSPath($Path) }

if ($Task -notin 'Test', 'Benchmark', 'Fuzz') {
    Invoke-Dotnet build (Get-ProjectPath 'src/MarkovPolytope.Cmdlets') --configuration Release --verbosity quiet --nologo
    Invoke-Script 'src/Build/Build-Help.ps1'
}

switch ($Task) {
    'Test' { Invoke-Script 'src/Build/Invoke-AllTests.ps1' }
    'Pester' { Invoke-Script 'src/Build/Invoke-PesterTests.ps1' @(if ($Path) { '-Path', $Path }) }
    'Oldest' {
        & (Publish-OldestShell) -File (Get-ProjectPath 'src/Build/Invoke-PesterTests.ps1') -ExcludeTag NeedsTools @(if ($Path) { '-Path', $Path })
        exit $LASTEXITCODE
    }
    'Fuzz' { Invoke-Script 'src/Build/Invoke-Fuzzing.ps1' @('-Minutes', "$Minutes"; if ($Target) { '-Target', ($Target -join ',') }) }
    'Windows' { Invoke-Script 'src/Build/Invoke-WindowsTests.ps1' @(if ($Path) { '-Path', $Path }) }
    'Demo' { Invoke-Script 'src/Build/Show-Demo.ps1' '-Path', ($Path ? $Path : (Get-ProjectPath 'README.md')) }
    'Shell' {
        $manifest = (Get-ProjectPath 'MarkovPolytope.psd1').Replace("'", "''")
        Invoke-ChildShell '-NoLogo', '-NoExit', '-Command', "Import-Module '$manifest'"
    }
    'Package' { Invoke-Script 'src/Build/New-Package.ps1' '-Destination', ($Path ? $Path : (Get-ProjectPath 'artifacts')) }
    'Install' { Invoke-Script 'src/Build/Install-ForUser.ps1' @(if ($Path) { '-ModulesPath', $Path }) }
    'Benchmark' {
        $arguments = @($Suite -split ',') + @(if ($Path) { '--corpus', $Path })
        Invoke-Dotnet run --project (Get-ProjectPath 'tests/MarkovPolytope.Benchmarks') --configuration Release '--' @arguments
    }
}
