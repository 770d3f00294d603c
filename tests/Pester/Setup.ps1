# Dot-sourced by the BeforeAll of each test file.
$Root = [IO.Path]::GetFullPath("$PSScriptRoot/../..")
$Manifest = Join-Path $Root 'MarkovPolytope.psd1'
$Examples = Join-Path $Root 'module/examples'
Import-Module $Manifest
. (Join-Path $Root 'src/Build/Common.ps1')

$Weights = @{ a = 0.45; b = 0.3; c = 0.2; d = 0.05 }

# The action writes exactly one error, which has this id and a message like this.
function Assert-Error([string] $Id, [string] $Like, [scriptblock] $Action) {
    $records = @(& $Action 2>&1 | Where-Object { $_ -is [Management.Automation.ErrorRecord] })
    $records.Count | Should -Be 1
    $records[0].FullyQualifiedErrorId | Should -BeLike "$Id,*"
    $records[0].Exception.Message | Should -BeLike $Like
}

# Starts a script in another runspace, and presses Ctrl+C at its first progress record.
function Stop-AtFirstProgress([scriptblock] $Script, [object[]] $Arguments = @()) {
    $shell = [powershell]::Create().AddCommand('Import-Module').AddArgument($Manifest).AddStatement().AddScript($Script)
    $Arguments.ForEach({ $null = $shell.AddArgument($_) })
    $run = $shell.BeginInvoke()
    while (-not $run.IsCompleted -and $shell.Streams.Progress.Count -eq 0) { Start-Sleep -Milliseconds 20 }
    $shell.Stop()
    @{ State = "$($shell.InvocationStateInfo.State)"; Progress = $shell.Streams.Progress[0]; Errors = @($shell.Streams.Error | Where-Object FullyQualifiedErrorId -NE PipelineStopped).Count }
}

# Runs a script in a new PowerShell, which has not loaded the module.
function Invoke-InNewShell([string] $Script) {
    Invoke-ChildShell '-NoProfile', '-NonInteractive', '-OutputFormat', 'Text', '-EncodedCommand', ([Convert]::ToBase64String([Text.Encoding]::Unicode.GetBytes($Script)))
}
