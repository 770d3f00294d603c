# Lints, runs every test, and ends with the line "N passed, N failed".
$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot 'Common.ps1')

$solution = Get-ProjectPath 'MarkovPolytope.sln'
$results = Get-ProjectPath 'artifacts/test-results'
if (Test-Path -LiteralPath $results) { Remove-Item -LiteralPath $results -Recurse }
$null = [IO.Directory]::CreateDirectory($results)

# The build runs the analyzers and the nullable checks, with warnings as errors.
Invoke-Dotnet build $solution --configuration Release --verbosity quiet --nologo
Invoke-Dotnet tool restore
Invoke-Dotnet csharpier check (Get-ProjectPath '.')
Invoke-Script 'src/Build/Build-Help.ps1'

$passed = $failed = 0
& dotnet test $solution --configuration Release --no-build --nologo --logger trx --results-directory $results
$xunitExitCode = $LASTEXITCODE
foreach ($report in Get-ChildItem -LiteralPath $results -Filter *.trx) {
    $counters = ([xml](Get-Content -LiteralPath $report.FullName -Raw)).TestRun.ResultSummary.Counters
    $passed += [int]$counters.passed
    $failed += [int]$counters.failed
}
# A crashed test host reports no failure of its own.
if ($xunitExitCode -ne 0 -and $failed -eq 0) { $failed = 1 }

$countsPath = Join-Path $results 'pester.json'
Invoke-ChildShell '-NoProfile', '-NonInteractive', '-File', (Join-Path $PSScriptRoot 'Invoke-PesterTests.ps1'), '-CountsPath', $countsPath
$pester = (Test-Path -LiteralPath $countsPath) ? (Get-Content -LiteralPath $countsPath -Raw | ConvertFrom-Json) : @{ Passed = 0; Failed = 1 }
$passed += $pester.Passed
$failed += $pester.Failed

"$passed passed, $failed failed"
exit ($failed -gt 0 ? 1 : 0)
