# Verifies a policy and a code without trusting the solver. Import the module, and run this file with Invoke-Pester.

Describe 'The plan for the machine' {
    BeforeAll {
        $table = Join-Path $PSScriptRoot 'machine.csv'
        $best = Find-MinCostChain $table
    }

    It 'is optimal' {
        $best | Test-MarkovProof -Optimal | Should -BeTrue
    }

    It 'has a stored proof that is about the table' {
        $best | Export-MarkovProof TestDrive:/plan.proof.json
        Test-MarkovProof TestDrive:/plan.proof.json -Problem $table -Optimal | Should -BeTrue
    }
}

Describe 'The code for four symbols' {
    It 'costs exactly 313/180 bits a symbol, and no code of two trees costs less' {
        $result = New-AifvCode -Weight 45, 30, 20, 5 -TreeCount 2 | Test-MarkovProof -Detailed
        $result.IsValid | Should -BeTrue
        "$($result.ExactLowerBound)" | Should -Be '313/180'
        $result.Gap | Should -Be 0
    }
}
