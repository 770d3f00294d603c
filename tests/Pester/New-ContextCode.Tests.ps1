BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Weather = New-ContextCode -Path "$Examples/weather.csv" -TreeCount 2
}

Describe 'New-ContextCode' {
    It 'takes a chain as a file, a problem, a copy or a stored code' {
        $chain = Import-MarkovProblem "$Examples/weather.csv"
        $copy = [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($chain))
        $Weather | Export-AifvCode "$TestDrive/weather.yaml"
        $codes = @($Weather; $chain, $copy | New-ContextCode -TreeCount 2; New-ContextCode "$TestDrive/weather.yaml")
        $codes.ForEach({ [Math]::Round($_.Cost, 10) }) | Should -Be (@(0.6885964912) * 4)
        $Weather.Trees.Context | Select-Object -Unique | Should -Be 'sunny', 'rainy'
    }

    It 'costs what a channel code does on a source without memory' {
        (New-ContextCode $Weights).Cost - (New-ChannelCode $Weights -TreeCount 3).Cost | ForEach-Object { [Math]::Abs($_) } | Should -BeLessThan 1e-12
    }

    It 'learns from a file within a budget' {
        $bytes = [IO.File]::ReadAllBytes("$Examples/machine.yaml")
        $code = New-ContextCode -SamplePath "$Examples/machine.yaml" -Order 2 -ContextCount 40
        $code.Order, $code.Contexts.Count | Should -Be 2, 40
        $message = ConvertTo-AifvEncoded $code -InputObject $bytes
        [Convert]::ToHexString((ConvertFrom-AifvEncoded -Code $code -Bytes $message.Bytes -SymbolCount $bytes.Length)) | Should -Be ([Convert]::ToHexString($bytes))
        (Measure-AifvCode $code -SamplePath "$Examples/machine.yaml").Cost | Should -Be ($message.BitCount / $bytes.Length)
    }

    It 'keeps numbers as numbers, in frames too' {
        $code = New-ContextCode -Sequence 1, 2, 1, 1, 3
        $back = 3, 1, 2 | ConvertTo-AifvEncoded $code -FrameLength 100 | ConvertFrom-AifvEncoded $code
        $back | Should -Be 3, 1, 2
        $back[0] | Should -BeOfType int
    }

    It 'names a pair that the sample lacks, unless all pairs are covered' {
        Assert-Error PairWithoutCodeword "*'b' in the context 'b'*-AllPairs*" { 'abb' | ConvertTo-AifvEncoded (New-ContextCode -Text abracadabra) }
        'abb' | ConvertTo-AifvEncoded (New-ContextCode -Text abracadabra -AllPairs) | ConvertFrom-AifvEncoded | Should -BeExactly 'abb'
    }

    It 'refuses choices, and options that it could not keep' {
        Assert-Error ChainHasChoices '*machine.yaml*2 actions*' { New-ContextCode -Path "$Examples/machine.yaml" }
        Assert-Error InvalidContextOption '*given whole*' { New-ContextCode -Path "$Examples/weather.csv" -Order 2 }
    }

    It 'gives codes and messages that cross to another session' {
        @{ Code = $Weather; Message = 'sunny', 'rainy' | ConvertTo-AifvEncoded $Weather } | Export-Clixml "$TestDrive/copy.xml"
        $copy = Import-Clixml "$TestDrive/copy.xml"
        $copy.Code.HuffmanCost | Should -Be 1
        $copy.Message | ConvertFrom-AifvEncoded | Should -Be 'sunny', 'rainy'
        'rainy' | ConvertTo-AifvEncoded $copy.Code | ConvertFrom-AifvEncoded | Should -Be 'rainy'
    }

    It 'is shown and drawn' {
        ($Weather | Show-AifvTree)[0] | Should -Be 'T0, context sunny, mode 0, 0.2 bits a symbol'
        $Weather | Export-MarkovPicture "$TestDrive/weather.svg"
        Get-Content "$TestDrive/weather.svg" -Raw | Should -BeLike '*context rainy*'
        $Weather.Contexts | Out-String -Width 200 | Should -Match 'rainy +1.000000 rainy, sunny'
    }
}
