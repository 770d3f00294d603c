# Runs the tests on the Windows builds of .NET and PowerShell under Wine, and ends with "N passed, N failed, N skipped".
# Wine has Windows' paths, sharing rules and .NET code, but no real access lists.
param(
    # Pester files to run, in place of all tests.
    [string] $Path,
    # A Wine prefix to use and keep, in place of a temporary one.
    [string] $Prefix
)

$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot 'Common.ps1')

if (-not $IsLinux) { throw 'This task needs Linux and Wine. On Windows itself, run ./build.ps1 Test.' }
if (-not (Get-Command wine -ErrorAction Ignore)) { throw 'This task needs 64-bit Wine. On Debian, install wine and wine64.' }

# The cross-checks bring a newer C# compiler than the one that the host has loaded for PowerShell.
$xunitProjects = if (-not $Path) {
    Get-ChildItem -LiteralPath (Get-ProjectPath 'tests') -Directory -Filter *.Tests | Where-Object Name -NotLike *.CrossChecks.*
}

# Wine sees the whole file system as drive Z.
function ConvertTo-WinePath([string] $FullPath) { 'Z:' + $FullPath.Replace('/', '\') }

function Copy-Checkout([string] $Destination) {
    if (Test-Path -LiteralPath $Destination) { Remove-Item -LiteralPath $Destination -Recurse -Force }
    $null = [IO.Directory]::CreateDirectory($Destination)
    Get-ChildItem -LiteralPath (Get-ProjectPath '.') | Where-Object Name -NE artifacts | Copy-Item -Destination $Destination -Recurse
}

# Runs the host, and gives the counts that it leaves in C:\counts.json. A crash counts as one failure.
function Invoke-Host([string] $Name, [string[]] $Arguments) {
    $file = Join-Path $env:WINEPREFIX 'drive_c/counts.json'
    [IO.File]::Delete($file)
    # All three streams are pipes, since .NET cannot use the console of Wine 8.
    $null | wine "$hostFolder/pwsh.exe" @Arguments 2>&1 | Where-Object { $_ -notlike 'wine: Read access denied*' } | ForEach-Object { Write-Host "$_" }
    $counts = (Test-Path -LiteralPath $file) ? (Get-Content -LiteralPath $file -Raw | ConvertFrom-Json) : @{ Passed = 0; Failed = 1; Skipped = 0 }
    Write-Host "${Name}: $($counts.Passed) passed, $($counts.Failed) failed, $($counts.Skipped) skipped"
    $counts
}

function Invoke-Xunit([string] $Name) {
    $assembly = Get-ChildItem -LiteralPath (Get-ProjectPath "tests/$Name/bin/Release") -Recurse -Filter "$Name.dll"
    $relative = [IO.Path]::GetRelativePath((Get-ProjectPath '.'), $assembly[0].FullName)
    Invoke-Host $Name '-Xunit', "C:\MarkovPolytope\$($relative.Replace('/', '\'))", 'C:\counts.json', 'Needs'
}

function Invoke-PesterUnderWine {
    # There is no dotnet under Wine to say where these are.
    foreach ($package in 'Pester', 'YamlDotNet', 'MathNet.Numerics', 'Fractions') {
        Set-Item "Env:MARKOV_PACKAGE_$($package.Replace('.', '_'))" (ConvertTo-WinePath (Get-DownloadedPackage $package))
    }
    $env:MARKOV_TESTS = $Path ? [IO.Path]::GetRelativePath((Get-ProjectPath '.'), $Path) : 'tests/Pester'
    Invoke-Host Pester '-Command', {
        Set-Location C:\MarkovPolytope
        Import-Module "$env:MARKOV_PACKAGE_Pester\tools\Pester.psd1"
        $result = Invoke-Pester -Path $env:MARKOV_TESTS -ExcludeTagFilter NeedsTools -PassThru
        @{
            Passed = $result.PassedCount
            Failed = $result.FailedCount + $result.FailedBlocksCount + $result.FailedContainersCount
            Skipped = $result.SkippedCount + $result.NotRunCount
        } | ConvertTo-Json | Set-Content C:\counts.json
    }.ToString()
}

$hostFolder = Publish-TestHost windows win '--runtime', 'win-x64'
$xunitProjects.ForEach({ Invoke-Dotnet build $_.FullName --configuration Release --verbosity quiet --nologo })

$env:WINEPREFIX = $Prefix ? $Prefix : [IO.Directory]::CreateTempSubdirectory('markov-wine-').FullName
$env:WINEDEBUG = '-all'
$env:POWERSHELL_TELEMETRY_OPTOUT = 1
$env:PSExecutionPolicyPreference = 'RemoteSigned'
# The runtime crashes under Wine without this.
$env:DOTNET_EnableWriteXorExecute = 0
# This shell's own modules are those for Linux.
$env:PSModulePath = $null
try {
    $null = wine winecfg -v win10 2>&1
    Copy-Checkout (Join-Path $env:WINEPREFIX 'drive_c/MarkovPolytope')
    $runs = @($xunitProjects.ForEach({ Invoke-Xunit $_.Name })) + (Invoke-PesterUnderWine)
}
finally {
    if (-not $Prefix) {
        wineserver --kill
        # This removes the prefix's links to / and to the home folder without following them.
        [IO.Directory]::Delete($env:WINEPREFIX, $true)
    }
}

$passed, $failed, $skipped = 'Passed', 'Failed', 'Skipped' | ForEach-Object { ($runs.$_ | Measure-Object -Sum).Sum }
"$passed passed, $failed failed, $skipped skipped"
exit ($failed -gt 0 ? 1 : 0)
