# Runs afl-fuzz on each target in turn. The exit code is 1 if there are findings.
param([string] $Target, [double] $Minutes = 10)

$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot 'Common.ps1')

if (-not (Get-Command afl-fuzz -ErrorAction Ignore)) { throw 'Fuzzing needs afl-fuzz. On Debian or Ubuntu, install the package afl++.' }

# Each choice of targets has its own build, so that two runs can go on at once.
$work = Get-ProjectPath 'artifacts/fuzzing'
$build = Join-Path $work 'builds' ($Target ? $Target.Replace(',', '-') : 'all')
$plain, $instrumented = 'plain', 'instrumented' | ForEach-Object { Join-Path $build $_ }
$program = 'MarkovPolytope.Fuzzing.dll'

# A debug build, so that a broken invariant is a finding too.
Invoke-Dotnet build (Get-ProjectPath 'tests/MarkovPolytope.Fuzzing') --configuration Debug --output $plain --verbosity quiet --nologo '-p:Optimize=true' '-p:RunAnalyzers=false'
if (Test-Path -LiteralPath $instrumented) { Remove-Item -LiteralPath $instrumented -Recurse -Force }
Copy-Item -LiteralPath $plain -Destination $instrumented -Recurse
Invoke-Dotnet (Join-Path $plain $program) instrument $instrumented

$known = Invoke-Dotnet (Join-Path $plain $program) list
$names = $Target ? $Target -split ',' : $known
foreach ($name in $names | Where-Object { $_ -cnotin $known }) { throw "There is no target '$name'. The targets are $($known -join ', ')." }

# The target is a .NET program that speaks afl's protocol itself, and its speed on this machine is no concern.
$env:AFL_SKIP_BIN_CHECK = $env:AFL_SKIP_CPUFREQ = $env:AFL_NO_AFFINITY = $env:AFL_NO_UI = 1
$env:AFL_MAP_SIZE = 65536

# The cap on memory: past 512 MiB, an allocation throws.
$env:DOTNET_GCHeapHardLimit = '0x20000000'

# Threads share one record of the last branch, so two at once would report paths that neither took.
$env:DOTNET_PROCESSOR_COUNT = 1

$rows = foreach ($name in $names) {
    $folder = Join-Path $work $name
    $seeds, $output = 'seeds', 'output' | ForEach-Object { Join-Path $folder $_ }
    Invoke-Dotnet (Join-Path $plain $program) seed $name $seeds

    # A run starts from all that the last one reached, its findings included.
    Get-ChildItem -LiteralPath ('queue', 'crashes', 'hangs').ForEach({ Join-Path $output 'default' $_ }) -Filter 'id:*src:*' -File -ErrorAction Ignore |
        ForEach-Object { Copy-Item -LiteralPath $_.FullName -Destination (Join-Path $seeds (Get-FileHash -LiteralPath $_.FullName).Hash) }
    if (Test-Path -LiteralPath $output) { Remove-Item -LiteralPath $output -Recurse -Force }

    # afl-fuzz would only skip a seed that fails.
    Invoke-Dotnet (Join-Path $plain $program) replay $name $seeds | Out-Host

    Write-Host "Fuzzing $name for $Minutes minutes."
    $log = Join-Path $folder 'log.txt'

    # The program caps an input's processor time itself. This longer limit ends an endless loop.
    & afl-fuzz -i $seeds -o $output -x (Join-Path $instrumented 'words.txt') -t 60000 -G 32768 -V ([int](60 * $Minutes)) '--' dotnet (Join-Path $instrumented $program) fuzz $name *> $log
    if ($LASTEXITCODE -ne 0) { throw "afl-fuzz failed. See $log." }

    $stats = Get-Content -LiteralPath (Join-Path $output 'default/fuzzer_stats') -Raw | ConvertFrom-StringData -Delimiter ':'
    $findings = @(Get-ChildItem -LiteralPath ('crashes', 'hangs').ForEach({ Join-Path $output 'default' $_ }) -Filter 'id:*')
    foreach ($finding in $findings | Select-Object -First 5) { Write-Warning "dotnet '$(Join-Path $plain $program)' replay $name '$finding'" }
    [pscustomobject]@{ Target = $name; Seconds = $stats.run_time; Executions = $stats.execs_done; Edges = $stats.edges_found; Findings = $findings.Count }
}

$rows | Format-Table
exit ($rows.Where({ $_.Findings -gt 0 }).Count -gt 0 ? 1 : 0)
