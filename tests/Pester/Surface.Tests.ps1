Describe 'The public surface' {
    BeforeAll {
        $Recorded = Get-Content "$PSScriptRoot/Surface.txt"
        $Current = & "$PSScriptRoot/Get-Surface.ps1"

        # A line also holds if a later release only takes more: a wider type, another way to bind, or a further parameter set.
        function Test-StillHolds([string] $Line) {
            if ($Line -cin $Current) { return $true }
            if ($Line -match '^(\S+) \(__AllParameterSets\)( requires:.*)') {
                return [bool]($Current -clike "$($Matches[1]) (*, the default)$($Matches[2])")
            }

            if ($Line -notmatch '^(\S+) -(\w+) \[(\S+)\] ?(.*)') { return $false }
            $cmdlet, $name, $oldTypeName, $oldFacts = $Matches[1, 2, 3, 4]
            $type = (Get-Command $cmdlet).Parameters[$name].ParameterType
            if (-not $type) { return $false }
            $oldType = [MarkovPolytope.Fraction].Assembly.GetExportedTypes() | Where-Object Name -CEQ $oldTypeName
            $takesOldType = $type.Name -ceq $oldTypeName -or $type -eq [object] -or $type.IsAssignableFrom($oldType)
            $facts = $Current.Where({ $_.StartsWith("$cmdlet -$name [") }) -replace '^.*\] ?' -split ', '
            $takesOldType -and -not ($oldFacts -split ', ').Where({ $_ -and $_ -cnotin $facts })
        }
    }

    It 'keeps every cmdlet, parameter and error id that scripts may use' {
        $Recorded | Where-Object { -not (Test-StillHolds $_) } | Should -BeNullOrEmpty -Because 'scripts rely on each line of Surface.txt'
    }

    It 'would notice the loss of <_>' -ForEach @(
        'Show-AifvTree -Gone [String]'
        'Show-AifvTree -Code [MarkovProblem] position 0, piped'
        'Show-AifvTree -Code [AifvCode] position 1, piped'
        'Measure-MarkovChain (__AllParameterSets) requires: Path'
        'error Gone InvalidData'
    ) {
        Test-StillHolds $_ | Should -BeFalse
    }

    It 'has nothing unrecorded' {
        $Current | Where-Object { $_ -cnotin $Recorded } | Should -BeNullOrEmpty -Because 'an addition is kept for good, so it goes into Surface.txt on purpose'
    }
}
