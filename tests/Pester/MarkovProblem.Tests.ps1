BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Three = Import-MarkovProblem "$Examples/three-states.yaml"
    $Machine = Import-MarkovProblem "$Examples/machine.yaml"
}

Describe 'Find-MinCostChain' {
    It 'finds the published optima with <_>' -ForEach Auto, Iterative, Ellipsoid, Exhaustive {
        $solutions = Find-MinCostChain -Path "$Examples/machine.yaml", "$Examples/t[ah]*.yaml" -Method $_
        $solutions.ForEach({ "$($_.ExactCost)" }) | Should -Be '5000/3', '-1588/119', '52/5'
        $solutions.IsOptimal | Should -Be $true, $true, $true
        $solutions.Method | Should -Be $_, $_, $_
    }

    It 'gives the point and the distribution of the three states' {
        $best = $Three | Find-MinCostChain -Exact
        $best.Point.X | Should -Be 1.6, 4
        $best.StationaryDistribution | Should -Be 0.6, 0.2, 0.2
    }

    It 'gives a fraction that scripts can compare and multiply' {
        $cost = (Find-MinCostChain $Three).ExactCost
        $cost | Should -Be '52/5'
        ($cost -eq 10.4), ($cost -gt 10), ($cost -eq '53/5'), ($cost * 5 -eq 52) | Should -Be $true, $true, $false, $true
    }

    It 'solves hashtables shaped like the file' {
        $swap = New-MarkovProblem -Type @{ states = @{ cost = 0; transitions = 0, 1 } }, @{ name = 'b'; states = @(@{ Reward = -2; Transitions = @{ 0 = 1 } }) }
        (Find-MinCostChain $swap).Cost | Should -Be 1
    }

    It 'says which types differ when the best cost depends on the start' {
        Assert-Error CostDependsOnStart "*'rich'*" {
            New-MarkovProblem @{ name = 'rich'; states = @{ cost = 0; transitions = 1, 0 } }, @{ states = @{ cost = 2; transitions = 0, 1 } } | Find-MinCostChain
        }
    }
}

Describe 'A script-block oracle' {
    It 'finds, with <_>, what enumeration finds for the inspections' -ForEach Auto, Iterative, Ellipsoid, BinarySearch {
        # Of the subsets of one size, the first inspections are the cheapest.
        $least = foreach ($i in 0..60) {
            foreach ($j in 0..60) {
                $fault, $cure = (0.4 - $i / 200), (0.1 + $j / 100)
                ($cure * $i * ($i + 1) / 400 + $fault * (20 + $j * ($j + 1) / 400)) / ($fault + $cure)
            }
        }
        $best = & "$Examples/New-InspectionProblem.ps1" | Find-MinCostChain -Method $_
        [Math]::Abs($best.Cost - ($least | Measure-Object -Minimum).Minimum) | Should -BeLessThan 1e-10
        $best.IsOptimal | Should -BeTrue
    }

    It 'is told the allowed types' {
        $problem = New-MarkovProblem -TypeCount 2 -Oracle { param($X, $Type, $AllowedType) if (1 -in $AllowedType) { @{ cost = $Type; transitions = 0, 1 } } }
        (Get-PolytopePoint $problem 0 -AllowedType 0).Y | Should -Be ([double]::PositiveInfinity)
    }

    It 'reports <Id>: <Like>' -ForEach @(
        @{ Id = 'OracleFailed'; Like = '*threw*type 0*out of cheese*'; Oracle = { throw 'out of cheese' } }
        @{ Id = 'OracleFailed'; Like = '*quietly*'; Oracle = { Write-Error 'quietly'; @{ cost = 0; transitions = 1, 0 } } }
        @{ Id = 'OracleFailed'; Like = '*break*'; Oracle = { break } }
        @{ Id = 'InvalidOracleState'; Like = '*invalid state*sum to 2*'; Oracle = { @{ cost = 0; transitions = 1, 1 } } }
        @{ Id = 'InvalidOracleState'; Like = '*invalid state*map*'; Oracle = { 42 } }
        @{ Id = 'InvalidOracleState'; Like = '*2 objects*'; Oracle = { 1; 2 } }
        @{ Id = 'InvalidOracleState'; Like = '*no state*'; Oracle = { } }
    ) {
        Assert-Error $Id $Like { New-MarkovProblem -TypeCount 2 -Oracle $Oracle | Find-MinCostChain }
    }

    It 'needs a box for Ellipsoid, and cannot be exported' {
        $problem = New-MarkovProblem -TypeCount 2 -Oracle { @{ cost = 0; transitions = 1, 0 } }
        Assert-Error BoundRequired '*-Bound*' { Find-MinCostChain $problem -Method Ellipsoid }
        Assert-Error NotExportable '*oracle*' { $problem | Export-MarkovProblem "$TestDrive/oracle.yaml" }
        "$TestDrive/oracle.yaml" | Should -Not -Exist
    }

    It 'stops on Ctrl+C' {
        $run = Stop-AtFirstProgress { New-MarkovProblem -TypeCount 2 -Oracle { Write-Progress 'oracle'; Start-Sleep 600 } | Find-MinCostChain }
        "$($run.State) $($run.Errors)" | Should -Be 'Stopped 0'
    }
}

Describe 'Measure-MarkovChain' {
    It 'takes names, indices or states' {
        "$((Measure-MarkovChain $Machine run, 0, run, replace).ExactCost)" | Should -Be '25000/13'
        "$(($Machine | Measure-MarkovChain -State (Find-MinCostChain $Machine).States -Exact).ExactCost)" | Should -Be '5000/3'
        "$((Measure-MarkovChain $Three).ExactCost)" | Should -Be '52/5'
    }

    It 'names a wrong choice' {
        Assert-Error UnknownState "*'overhual'*'worn'*'overhaul'*" { Measure-MarkovChain $Machine run, run, overhual, replace }
        Assert-Error UnknownState '*4 types, not 2*' { Measure-MarkovChain $Machine 0, 0 }
    }
}

Describe 'Get-PolytopePoint and Test-SeparationOracle' {
    It 'give each envelope' {
        $point = Get-PolytopePoint $Three 4, 0
        $point.Envelopes | Should -Be 10, 7, 15
        $point.Y | Should -Be 7
        (Get-PolytopePoint $Machine 0, 0, 0 -AllowedType new).Envelopes | Should -Be ([double]::PositiveInfinity), 6000, 6000, 6000
    }

    It 'separate a point above the top' {
        (Test-SeparationOracle $Three -X 1.6, 4 -Y 10.4).IsInside | Should -BeTrue
        $plane = (Test-SeparationOracle $Three -X 1.6, 4 -Y 11).Hyperplane
        $plane.Normal[0] * 1.6 + $plane.Normal[1] * 4 + $plane.Normal[2] * 11 | Should -BeGreaterThan $plane.Offset
    }

    It 'give a face of the cube for an AIFV problem' {
        "$((New-MarkovProblem -Weight $Weights | Test-SeparationOracle -X 0.5, 2 -Y 0).Hyperplane)" | Should -Be 'x2 <= 1'
    }
}
