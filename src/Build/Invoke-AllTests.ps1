# Lints, runs every test, and ends with the line "N passed, N failed".
$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot 'Common.ps1')

$solution = Get-ProjectPath 'MarkovPolytope.sln'
$coreTests = Get-ProjectPath 'tests/MarkovPolytope.Core.Tests'
$results = Get-ProjectPath 'artifacts/test-results'
if (Test-Path -LiteralPath $results) { Remove-Item -LiteralPath $results -Recurse }
$null = [IO.Directory]::CreateDirectory($results)
$total = @{ Passed = 0; Failed = 0 }

function Invoke-Step([string] $Title, [scriptblock] $Step) {
    "== $Title"
    $clock = [Diagnostics.Stopwatch]::StartNew()
    & $Step
    "== $Title took $([int]$clock.Elapsed.TotalSeconds) s"
}

function Invoke-Xunit([string] $Name, [string[]] $Arguments) {
    $folder = [IO.Directory]::CreateDirectory((Join-Path $results $Name)).FullName
    & dotnet test @Arguments --no-build --nologo --logger trx --results-directory $folder
    $crashed = $LASTEXITCODE -ne 0
    $passed = $failed = 0
    foreach ($report in Get-ChildItem -LiteralPath $folder -Filter *.trx) {
        $counters = ([xml](Get-Content -LiteralPath $report.FullName -Raw)).TestRun.ResultSummary.Counters
        $passed += [int]$counters.passed
        $failed += [int]$counters.failed
    }

    # Neither a crashed test host nor a filter that matches nothing reports a failure of its own.
    $total.Passed += $passed
    $total.Failed += ($failed -eq 0 -and ($crashed -or $passed -eq 0)) ? 1 : $failed
}

Invoke-Step 'Build' {
    # The build runs the analyzers and the nullable checks, with warnings as errors.
    Invoke-Dotnet build $solution --configuration Release --verbosity quiet --nologo
    Invoke-Script 'src/Build/Build-Help.ps1'
}

Invoke-Step 'CSharpier' {
    $null = Invoke-Dotnet tool restore
    & dotnet csharpier check (Get-ProjectPath '.')
    if ($LASTEXITCODE -ne 0) { $total.Failed++ }
}

Invoke-Step 'xunit' { Invoke-Xunit 'release' $solution, '--configuration', 'Release' }

Invoke-Step 'Assertions' {
    # Optimised code keeps its assertions, and runs several times as fast.
    Invoke-Dotnet build $coreTests --configuration Debug --no-restore --verbosity quiet --nologo '-p:Optimize=true' '-p:RunAnalyzers=false'
    Invoke-Xunit 'debug' $coreTests, '--configuration', 'Debug', '--filter', 'Speed!=Slow'
}

Invoke-Step 'No intrinsics' {
    Invoke-Xunit 'no-intrinsics' @(
        $coreTests, '--configuration', 'Release', '--environment', 'DOTNET_EnableHWIntrinsic=0'
        '--filter', 'FullyQualifiedName~MarkovPolytope.Tests.Compression.&Speed!=Slow'
    )
}

Invoke-Step 'Pester' {
    $countsPath = Join-Path $results 'pester.json'
    Invoke-ChildShell '-NoProfile', '-NonInteractive', '-File', (Join-Path $PSScriptRoot 'Invoke-PesterTests.ps1'), '-CountsPath', $countsPath
    $pester = (Test-Path -LiteralPath $countsPath) ? (Get-Content -LiteralPath $countsPath -Raw | ConvertFrom-Json) : @{ Passed = 0; Failed = 1 }
    $total.Passed += $pester.Passed
    $total.Failed += $pester.Failed
}

"$($total.Passed) passed, $($total.Failed) failed"
exit ($total.Failed -gt 0 ? 1 : 0)
