<#
.SYNOPSIS
Goes from a spreadsheet to a policy in one line: when should a machine be run, overhauled or replaced?

.DESCRIPTION
machine.csv has a row for each thing that can happen in a week. Open it in a spreadsheet, change it, and run this again.
Pipe the result to Export-Csv to get the policy back as a sheet.
#>
[CmdletBinding()]
param([string] $Path = "$PSScriptRoot/machine.csv")

(Find-MinCostChain -LiteralPath $Path).Policy
