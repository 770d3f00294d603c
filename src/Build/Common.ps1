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

# The folder of a package that the test project fetches with PackageDownload.
function Get-DownloadedPackage([string] $Name) {
    # The Windows task names the folders, since it has no dotnet to ask.
    if ($known = [Environment]::GetEnvironmentVariable("MARKOV_PACKAGE_$($Name.Replace('.', '_'))")) { return $known }
    $project = Get-ProjectPath 'tests/MarkovPolytope.Core.Tests'
    $null = Invoke-Dotnet restore $project --verbosity quiet
    $restored = (Get-Content -LiteralPath (Join-Path $project 'obj/project.assets.json') -Raw | ConvertFrom-Json).project
    $package = $restored.frameworks.PSObject.Properties.Value.downloadDependencies | Where-Object name -EQ $Name
    # The version is written as a range, such as [6.2.0, 6.2.0].
    Join-Path $restored.restore.packagesPath $Name.ToLowerInvariant() $package.version.Trim('[').Split(',')[0]
}

# Copies what a user needs of the built module into a folder, in place of what was there.
function Copy-Module([string] $Destination) {
    if (Test-Path -LiteralPath $Destination) { Remove-Item -LiteralPath $Destination -Recurse -Force }
    $null = [IO.Directory]::CreateDirectory($Destination)
    Copy-Item -LiteralPath ('MarkovPolytope.psd1', 'README.md', 'module', 'docs', 'en-US').ForEach({ Get-ProjectPath $_ }) -Destination $Destination -Recurse
}

# Builds src/Build/TestHost under artifacts/NAME, with PowerShell's modules for 'win' or 'unix', and gives its folder.
function Publish-TestHost([string] $Name, [string] $System, [string[]] $Arguments) {
    $folder = Get-ProjectPath "artifacts/$Name/host"
    $folders = '--output', $folder, '--artifacts-path', (Get-ProjectPath "artifacts/$Name/build")
    Invoke-Dotnet publish (Get-ProjectPath 'src/Build/TestHost') --configuration Release --verbosity quiet --nologo @folders @Arguments | Out-Host
    # PowerShell looks for its own modules beside its engine.
    $modules = Get-ChildItem -LiteralPath "$folder/runtimes/$System/lib" -Recurse -Directory -Filter Modules
    Copy-Item -LiteralPath $modules.FullName -Destination $folder -Recurse -Force
    $folder
}

# The path of a program that stands in for PowerShell 7.4, on .NET 8.
function Publish-OldestShell {
    Join-Path (Publish-TestHost oldest ($IsWindows ? 'win' : 'unix') '--use-current-runtime', '-p:Oldest=true') ($IsWindows ? 'pwsh.exe' : 'pwsh')
}
