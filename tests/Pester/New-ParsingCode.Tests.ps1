BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Code = New-ParsingCode @{ a = 6; b = 3; c = 1 } -WordCount 7
}

Describe 'New-ParsingCode' {
    It 'finds 703/334 with <_>' -ForEach 'Auto', 'Iterative', 'Ellipsoid', 'BinarySearch', 'Exhaustive' {
        $found = New-AivfCode -Weight 6, 3, 1 -WordCount 7 -Method $_ -Exact
        "$($found.ExactParseLength) $($found.IsOptimal)" | Should -Be '703/334 True'
        $found.Steps[-1].UpperBound | Should -BeGreaterThan 1.33
    }

    It 'has three forms, and 4,096 words by default' {
        "$((New-ParsingCode 21, 6, 5 -WordCount 4).ExactParseLength)" | Should -Be '68384/45011'
        "$((New-ParsingCode 21, 6, 5 -WordCount 4 -NoEmptyWord).ExactParseLength)" | Should -Be '64/43'
        "$((New-ParsingCode 6, 3, 1 -WordCount 7 -Tunstall).ExactParseLength)" | Should -Be '49/25'
        (New-ParsingCode 1, 1, 0).Trees.Words.Count | Should -Be 4096
    }

    It 'takes its settings from a file unless they are given' {
        New-MarkovProblem -Weight 6, 3, 1 -WordCount 7 -Tunstall | Export-MarkovProblem "$TestDrive/problem.yaml"
        $codes = (New-ParsingCode -Path "$TestDrive/problem.yaml"), (New-ParsingCode -Path "$TestDrive/problem.yaml" -WordCount 9 -Tunstall:$false)
        $codes.ForEach({ "$($_.Form) $($_.WordCount)" }) | Should -Be 'Tunstall 7', 'Aivf 9'
    }

    It 'warns of its gap in bits when time runs out' {
        $early = New-ParsingCode 1, 2, 3, 4, 5, 6, 7 -WordCount 20 -TimeLimit 0 -WarningVariable warnings -WarningAction SilentlyContinue
        $early.IsOptimal | Should -BeFalse
        "$warnings" | Should -BeLike "*time limit*$($early.Gap.ToString('G3', [cultureinfo]::InvariantCulture)) bits a symbol*"
    }

    It 'gives the range for a wrong word count' {
        Assert-Error WordCountOutOfRange '*from 3 to 65,536, not 2.*' { New-ParsingCode 6, 3, 1 -WordCount 2 -Tunstall }
        Assert-Error WordCountOutOfRange '*from 2 to 65,536, not 1,048,576.*' { New-ParsingCode 6, 3, 1 -WordCount 1MB }
        Assert-Error WrongFamily '*-TreeCount*-WordCount*' { New-MarkovProblem -Weight 6, 3, 1 -WordCount 7 -TreeCount 2 }
    }
}

Describe 'A parsing code' {
    It 'codes text, bytes, tokens and nothing' {
        'aabcba', 'aaa', '' | ConvertTo-AifvEncoded $Code | ConvertFrom-AifvEncoded | Should -Be 'aabcba', 'aaa', ''
        $bytes = [IO.File]::ReadAllBytes("$Examples/machine.yaml")
        ConvertTo-AifvEncoded (New-ParsingCode -SamplePath "$Examples/machine.yaml") $bytes | ConvertFrom-AifvEncoded | ForEach-Object { $_ } | Should -Be $bytes
        $tokens = -split 'to be or not to be'
        $tokens | ConvertTo-AifvEncoded ($tokens | Group-Object | New-ParsingCode -WordCount 16) | ConvertFrom-AifvEncoded | Should -Be $tokens
    }

    It 'decodes bare codewords, bits and bytes' {
        ConvertFrom-AifvEncoded -Code $Code -Codewords 1, 4, 5 -SymbolCount 6 | Should -Be 'aabcba'
        ConvertFrom-AifvEncoded -Code $Code -Bits '001100101' -SymbolCount 5 | Should -Be 'aabcb'
        ConvertFrom-AifvEncoded -Code $Code -Bytes 0x32, 0xFF -SymbolCount 6 | Should -Be 'aabcba'
    }

    It 'names the place of a fault in a message' {
        Assert-Error CodewordOutOfRange '*position 1*is 7*0 to 6*' { ConvertFrom-AifvEncoded -Code $Code -Codewords 1, 7 -SymbolCount 6 }
        Assert-Error BitsRunOut '*2 codewords hold only 4 of 6*' { ConvertFrom-AifvEncoded -Code $Code -Codewords 1, 4 -SymbolCount 6 }
        Assert-Error SymbolWithoutCodeword "*'z'*position 2*" { 'abz' | ConvertTo-AifvEncoded $Code }
    }

    It 'is saved as <_>' -ForEach 'yaml', 'json' {
        $Code | Export-AifvCode "$TestDrive/code.$_"
        (Import-AifvCode "$TestDrive/code.$_").Equals($Code) | Should -BeTrue
        "$((Find-MinCostChain -Path "$TestDrive/code.$_").ExactCost)" | Should -Be '-703/334'
    }

    It 'is refused by Compress-AifvFile' {
        { Compress-AifvFile "$Examples/machine.yaml" $TestDrive -Code $Code } | Should -Throw '*only AIFV codes*parsing code*'
    }

    It 'works after the serializer of jobs and remoting' {
        $all = @{ Code = $Code; Encoded = 'abcab' | ConvertTo-AifvEncoded $Code; Problem = New-MarkovProblem -Weight $Code.Source -WordCount 7 }
        $copy = [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($all, 2))
        "$($copy.Code.ExactParseLength)" | Should -Be '703/334'
        'cab' | ConvertTo-AifvEncoded $copy.Code | ConvertFrom-AifvEncoded | Should -Be 'cab'
        $copy.Encoded | ConvertFrom-AifvEncoded | Should -Be 'abcab'
        "$((Find-MinCostChain $copy.Problem).ExactCost)" | Should -Be '-703/334'
    }

    It 'has a polytope, whose top is the optimum' {
        $problem = New-MarkovProblem -Weight $Code.Source -WordCount 7
        [Math]::Abs((Get-PolytopePoint $problem $Code.Point.X).Y + 703 / 334) | Should -BeLessThan 1e-12
        [Math]::Abs((Get-PolytopePoint $problem 0 -AllowedType 0).Envelopes[0] + 1.96) | Should -BeLessThan 1e-12
        (Test-SeparationOracle $problem $Code.Point.X -2).Hyperplane | Should -Not -BeNullOrEmpty
    }

    It 'lists a long message in a few lines' {
        $lines = 'abc' * 5000 | ConvertTo-AifvEncoded $Code | Format-List | Out-String -Width 100 -Stream | Where-Object { $_ }
        $lines | Should -HaveCount 7
        $lines -match ' [01]{63}…$' | Should -HaveCount 1
    }

    It 'is drawn' {
        $Code.Trees[1] | Show-AifvTree | Select-Object -First 4 | Should -Be 'T1, 2.332 symbols a codeword', '●', '├b─●', '│  ├a─◆ ba  0 → T1'
        $Code | Export-MarkovPicture "$TestDrive/code.svg"
        ([xml](Get-Content "$TestDrive/code.svg" -Raw)).svg.title | Should -BeLike 'AIVF code*Tunstall 1.96*'
    }

    It 'fits <_> in 80 columns or, for trees, 100, with no control character' -ForEach '$odd', '$odd.Trees', '$odd.Trees[0].Words', '@(" ") * 9000 | ConvertTo-AifvEncoded $odd' {
        $odd = New-ParsingCode @{ ' ' = 500; "`e[31m" = 30; "a`nb" = 20; ('long' * 50) = 1 } -WordCount 50
        $PSStyle.OutputRendering = 'PlainText'
        $lines = @(& ([scriptblock]::Create($_)) | Out-String -Width 300 -Stream | Where-Object { $_ })
        ($lines | Measure-Object Length -Maximum).Maximum | Should -BeIn (1..($_ -eq '$odd.Trees' ? 100 : 80))
        $lines -match '\p{Cc}|^\w+ +: ' | Should -BeNullOrEmpty
    }
}
