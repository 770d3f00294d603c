BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Code = New-AifvCode @{ ' ' = 500; "`e[31m" = 30; "a`nb" = 20; ('long' * 50) = 1 } -TreeCount 8
    $Problem = Import-MarkovProblem "$Examples/taxicab.yaml"
    $Best = Find-MinCostChain $Problem
}

Describe 'Views' {
    It 'fits <_> in 100 columns, with no control character' -ForEach @(
        '$Code', '$Code.Trees', '$Code.Trees[0].Codewords', '$Code.Trees[1].Root', '$Code.Source', ', $Code.StationaryDistribution', '$Code.Point', '$Code.ExactCost'
        '@(" ") * 9000 | ConvertTo-AifvEncoded $Code', '$Problem', '$Best', '$Best.States', '$Best.Steps', 'Measure-MarkovChain $Problem 0, 0, 0', 'Get-PolytopePoint $Problem 0, 0'
        'Test-SeparationOracle $Problem 0, 0 0', '(Test-SeparationOracle $Problem 0, 0 0).Hyperplane', 'Compress-AifvFile "$Examples/code.yaml" $TestDrive -Force'
        '$Code | Show-AifvTree', 'New-AifvCode (0..60).ForEach({ [Math]::Pow(3, $_) }) | Show-AifvTree'
    ) {
        $PSStyle.OutputRendering = 'PlainText'
        $lines = @(& ([scriptblock]::Create($_)) | Out-String -Width 300 -Stream | Where-Object { $_ })
        ($lines | Measure-Object Length -Maximum).Maximum | Should -BeIn (1..100)
        $lines -match '\p{Cc}|^\w+ +: ' | Should -BeNullOrEmpty
    }

    It 'shows spaces and control characters' {
        $text = $Code.Trees[0].Codewords | Out-String -Width 100
        '␣', '\u001B[31m', 'a\nb' | ForEach-Object { $text.Contains($_) | Should -BeTrue }
    }

    It "draws the paper's first tree" {
        (Import-AifvCode "$Examples/code.yaml").Trees[0] | Show-AifvTree | Select-Object -First 5 |
            Should -Be 'T0, 1.55 bits a symbol', '●', '├0─◆ a  0 → T1', '│  └0─○', '│     └0─■ c  000 → T0'
    }
}

Describe 'Export-MarkovPicture' {
    It 'draws <Title>' -ForEach @(
        @{ Title = 'AIFV-8 code*'; Item = { $Code }; Steps = $false }
        @{ Title = 'Optimal chain*'; Item = { $Best }; Steps = $false }
        @{ Title = 'The height*'; Item = { $Best }; Steps = $true }
        @{ Title = 'The envelopes*'; Item = { & "$Examples/New-InspectionProblem.ps1" }; Steps = $false }
    ) {
        & $Item | Export-MarkovPicture "$TestDrive/a.svg" -Force -Steps:$Steps
        ([xml](Get-Content "$TestDrive/a.svg" -Raw)).svg.title | Should -BeLike $Title
    }

    It 'says what it cannot draw' {
        Assert-Error NotDrawable '*2 or 3 types*4*' { Import-MarkovProblem "$Examples/machine.yaml" | Export-MarkovPicture "$TestDrive/b.svg" -Polytope }
        Assert-Error NotDrawable '*System.Int32*' { 1 | Export-MarkovPicture "$TestDrive/b.svg" }
    }
}

Describe 'A long message' {
    It 'is listed in a few lines, in a code from <_>' -ForEach 'New-AifvCode', 'New-ChannelCode' {
        $text = 'abc' * 5000 | ConvertTo-AifvEncoded (& $_ -Text abc) | Format-List | Out-String -Width 100
        $text | Should -Match 'SymbolCount +: 15000'
        $text | Should -Match '[01]…'
        $text.Length | Should -BeLessThan 2000
    }
}
