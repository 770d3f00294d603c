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

# A run that crashed has left no counts, and is one failure.
function Add-Counts([string] $Path) {
    $counts = (Test-Path -LiteralPath $Path) ? (Get-Content -LiteralPath $Path -Raw | ConvertFrom-Json) : @{ Passed = 0; Failed = 1 }
    $total.Passed += $counts.Passed
    $total.Failed += $counts.Failed
}

Invoke-Step 'Build' {
    # The build runs the analyzers and the nullable checks, with warnings as errors.
    Invoke-Dotnet build $solution --configuration Release --verbosity quiet --nologo
    Invoke-Script 'src/Build/Build-Help.ps1'
}

# Pester keeps one core busy, so it runs beside the steps that follow.
$pesterCounts = Join-Path $results 'pester.json'
$pester = Start-ThreadJob {
    . (Join-Path $using:PSScriptRoot 'Common.ps1')
    Invoke-ChildShell '-NoProfile', '-NonInteractive', '-File', (Get-ProjectPath 'src/Build/Invoke-PesterTests.ps1'), '-CountsPath', $using:pesterCounts 2>&1 | Out-String
}

Invoke-Step 'CSharpier' {
    $null = Invoke-Dotnet tool restore
    & dotnet csharpier check (Get-ProjectPath '.')
    if ($LASTEXITCODE -ne 0) { $total.Failed++ }
}

Invoke-Step 'xunit' { Invoke-Xunit 'release' $solution, '--configuration', 'Release' }

Invoke-Step 'No intrinsics' {
    Invoke-Xunit 'no-intrinsics' @(
        $coreTests, '--configuration', 'Release', '--environment', 'DOTNET_EnableHWIntrinsic=0'
        '--filter', 'FullyQualifiedName~MarkovPolytope.Tests.Compression.&Speed!=Slow'
    )
}

Invoke-Step 'Pester' {
    Receive-Job $pester -Wait -AutoRemoveJob
    Add-Counts $pesterCounts
}

Invoke-Step 'Assertions, on .NET 8' {
    $script:oldestShell = Publish-OldestShell
    # Optimised code keeps its assertions, and runs several times as fast.
    Invoke-Dotnet build $coreTests --configuration Debug --no-restore --verbosity quiet --nologo '-p:Optimize=true' '-p:RunAnalyzers=false'
    $counts = Join-Path $results 'debug.json'
    & $oldestShell -Xunit (Join-Path $coreTests 'bin/Debug/net8.0/MarkovPolytope.Core.Tests.dll') $counts Speed
    Add-Counts $counts
}

Invoke-Step 'The docs, on PowerShell 7.4' {
    $counts = Join-Path $results 'oldest.json'
    & $oldestShell -File (Join-Path $PSScriptRoot 'Invoke-PesterTests.ps1') -Path (Get-ProjectPath 'tests/Pester/Docs.Tests.ps1') -CountsPath $counts
    Add-Counts $counts
}

"$($total.Passed) passed, $($total.Failed) failed"
exit ($total.Failed -gt 0 ? 1 : 0)
