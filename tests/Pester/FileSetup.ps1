# Dot-sourced by the BeforeAll of the tests of files and paths, in place of Setup.ps1.
. "$PSScriptRoot/Setup.ps1"

$Code = New-AifvCode $Weights -TreeCount 2
$Problem = Import-MarkovProblem "$Examples/repair.yaml"
$Plain = 'abracadabra ' * 500

# Makes a folder that holds "in" and its compressed form "packed", and goes there.
function Enter-NewFolder {
    Push-Location -LiteralPath (New-Item -ItemType Directory "$TestDrive/$(New-Guid)")
    Set-Content in $Plain -NoNewline
    $null = Compress-AifvFile in packed
}

# Writes a file with one of the cmdlets that can.
function Write-With([string] $Command, [string] $Destination, [switch] $Force) {
    switch ($Command) {
        'Compress-AifvFile' { $null = & $Command in $Destination -Force:$Force }
        'Expand-AifvFile' { $null = & $Command packed $Destination -Force:$Force }
        'Export-MarkovProblem' { $Problem | & $Command $Destination -Force:$Force }
        default { $Code | & $Command $Destination -Force:$Force }
    }
}

# All names in a folder, hidden ones too, so that a test sees any file that was left behind.
function Get-Names([string] $Folder = '.') {
    (Get-ChildItem -LiteralPath $Folder -Force -Name | Sort-Object) -join ' '
}
