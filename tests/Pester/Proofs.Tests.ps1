BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $table = Join-Path $Examples 'machine.csv'
    $best = Find-MinCostChain $table
    $file = Join-Path $TestDrive 'plan[1].proof.json'
    $best | Export-MarkovProof $file
}

Describe 'Test-MarkovProof' {
    It 'takes a solution and a code of each family from the pipeline' {
        $best, (New-AifvCode -Weight $Weights), (New-ParsingCode -Weight $Weights -WordCount 16), (New-ChannelCode -Weight $Weights -LetterCost 1, 3) |
            Test-MarkovProof | Should -Be $true, $true, $true, $true
    }

    It 'takes files by pattern, by literal path, from the pipeline and gzipped' {
        $best | Export-MarkovProof TestDrive:/zipped.json.gz
        (Get-Content TestDrive:/zipped.json.gz -AsByteStream -First 2) | Should -Be 0x1F, 0x8B
        @(Test-MarkovProof TestDrive:/*.proof.json; Test-MarkovProof -LiteralPath $file; Get-Item -LiteralPath $file | Test-MarkovProof; Test-MarkovProof -Path TestDrive:/*.gz) |
            Should -Be $true, $true, $true, $true
    }

    It 'gives the bounds in the unit of the answer' {
        $result = Find-MinCostChain "$Examples/taxicab.yaml" | Test-MarkovProof -Detailed
        "$($result.ExactLowerBound)", "$($result.ExactUpperBound)", $result.Gap | Should -Be '1588/119', '1588/119', 0
        $result.Question | Should -Be "maximize, measure 'reward', start 'A'"
        $result | Out-String | Should -Match 'Reason\s+: The answer is optimal\.'
    }

    It 'is false, and says why, for a proof that was tampered with' {
        $proof = Get-Content -LiteralPath $file -Raw | ConvertFrom-Json
        $proof.claim.lower = '1000000'
        $proof | ConvertTo-Json -Depth 20 | Set-Content TestDrive:/tampered.json
        Test-MarkovProof TestDrive:/tampered.json -WarningVariable said -WarningAction SilentlyContinue | Should -BeFalse
        "$said" | Should -BeLike '*tampered.json: *lower bound*'
    }

    It 'checks that the proof is about a table, whatever the order of its rows' {
        $rows = Import-Csv $table
        $rows[-1..-$rows.Count] | Export-Csv TestDrive:/reversed.csv
        $rows[0].cost = 1 + $rows[0].cost
        $rows | Export-Csv TestDrive:/other.csv
        Test-MarkovProof -LiteralPath $file -Problem TestDrive:/reversed.csv | Should -BeTrue
        (Test-MarkovProof -LiteralPath $file -Problem TestDrive:/other.csv -Detailed).Reason | Should -BeLike "*differ in state '$($rows[0].state)'*"
    }

    It 'checks that the proof is about a source' {
        $code = New-ParsingCode -Path "$Examples/source.csv" -WordCount 8
        $code | Test-MarkovProof -Problem "$Examples/source.csv" | Should -BeTrue
        $code | Test-MarkovProof -Problem $code | Should -BeTrue
        $code | Test-MarkovProof -Problem @{ a = 1; b = 2 } 3>$null | Should -BeFalse
    }

    It 'passes a policy that is not the best only with a warning, and fails it under -Optimal' {
        $worse = Measure-MarkovChain "$Examples/taxicab.yaml" -State 0, 0, 0
        $worse | Test-MarkovProof -WarningVariable said -WarningAction SilentlyContinue | Should -BeTrue
        "$said" | Should -BeLike '*within 4.14 of the optimum*better answer*'
        $worse | Test-MarkovProof -Optimal 3>$null | Should -BeFalse
    }

    It 'bounds only the chosen states of a problem with an oracle' {
        $result = & "$Examples/New-InspectionProblem.ps1" | Find-MinCostChain | Test-MarkovProof -Detailed
        $result.IsValid, $result.IsOptimal, $result.LowerBound | Should -Be $true, $false, ([double]::NegativeInfinity)
        $result.Reason | Should -BeLike '*oracle*'
    }

    It 'takes a code that has crossed a session boundary' {
        [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize((New-AifvCode -Weight $Weights))) |
            Test-MarkovProof | Should -BeTrue
    }

    It 'gives an error for what is no proof' {
        Assert-Error NotAProof '*machine.csv*not a proof*' { Test-MarkovProof $table }
        Assert-Error NothingToProve '*Find-MinCostChain*' { Import-MarkovProblem $table | Test-MarkovProof }
    }
}

Describe 'Export-MarkovProof' {
    It 'warns when the proof claims only a gap' {
        Measure-MarkovChain "$Examples/taxicab.yaml" -State 0, 0, 0 | Export-MarkovProof TestDrive:/gap.json -WarningVariable said -WarningAction SilentlyContinue
        "$said" | Should -BeLike '*does not show that the answer is optimal*'
    }

    It 'writes nothing for an input that has no proof' {
        Assert-Error NothingToProve '*' { 42 | Export-MarkovProof TestDrive:/none.json }
        Test-Path TestDrive:/none.json | Should -BeFalse
    }
}

Describe 'The example on the page' {
    It 'is a valid proof' {
        [regex]::Match((Get-Content "$Root/docs/proofs.md" -Raw), '(?s)```json(.+?)```').Groups[1].Value | Set-Content TestDrive:/page.json
        Test-MarkovProof TestDrive:/page.json -Optimal | Should -BeTrue
    }
}

. "$PSScriptRoot/../../module/examples/Proofs.Tests.ps1"
