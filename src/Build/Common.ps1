# Functions that the build scripts share.

function Get-ProjectPath([string] $RelativePath) {
    [IO.Path]::GetFullPath((Join-Path $PSScriptRoot '../..' $RelativePath))
}

function Invoke-Dotnet {
    & dotnet @args
    if ($LASTEXITCODE -ne 0) { throw "dotnet $($args[0]) failed with exit code $LASTEXITCODE." }
}

# A process cannot unload the module's assemblies, so whatever imports them runs in a child.
function Invoke-ChildShell([string[]] $Arguments) {
    $pwsh = Join-Path $PSHOME ($IsWindows ? 'pwsh.exe' : 'pwsh')
    # PowerShell as a .NET tool has no executable of its own.
    if (Test-Path -LiteralPath $pwsh) { & $pwsh @Arguments } else { & dotnet (Join-Path $PSHOME 'pwsh.dll') @Arguments }
}

function Invoke-Script([string] $RelativePath, [string[]] $Arguments = @()) {
    Invoke-ChildShell (@('-NoProfile', '-NonInteractive', '-File', (Get-ProjectPath $RelativePath)) + $Arguments)
    if ($LASTEXITCODE -ne 0) { exit $LASTEXITCODE }
}
