# Designs the optimal code for a file's bytes, then encodes, decodes and compares.
param([Parameter(Mandatory)] [string] $Path)

$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot 'Common.ps1')
Import-Module (Get-ProjectPath 'MarkovPolytope.psd1')

$codes = 1..5 | ForEach-Object { New-AifvCode -LiteralSamplePath $Path -TreeCount $_ }
"Optimal codes for the bytes of $(Split-Path -Leaf $Path), in bits a byte. One tree is Huffman's code."
$codes | Format-Table | Out-String -Width 100

$bytes = [IO.File]::ReadAllBytes((Convert-Path -LiteralPath $Path))
$huffman = ConvertTo-AifvEncoded $codes[0] -InputObject $bytes
$encoded = ConvertTo-AifvEncoded $codes[2] -InputObject $bytes
$decoded = ConvertFrom-AifvEncoded $encoded
'{0,-24}{1,14:N0} bits' -f 'The file', (8L * $bytes.Length)
'{0,-24}{1,14:N0} bits' -f 'With one tree (Huffman)', $huffman.BitCount
'{0,-24}{1,14:N0} bits' -f 'With three trees', $encoded.BitCount
'{0,-24}{1,14:N0} bits' -f 'The entropy', ($codes[0].Entropy * $bytes.Length)
if (-not [Linq.Enumerable]::SequenceEqual($bytes, $decoded)) { throw 'The decoded bytes differ from the file.' }
"`nThe decoded bytes equal the file."
