BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    Set-Content "$TestDrive/levels.csv" 'Symbol,Weight', '0,8', '1,3', '2,1'

    # The Int16 numbers 0, 0, 0, -1 and 256, low byte first.
    [IO.File]::WriteAllBytes("$TestDrive/adc.bin", [byte[]](0, 0, 0, 0, 0, 0, 255, 255, 0, 1))
    function Get-Typed { $input.ForEach({ "$($_.GetType().Name) $_" }) }
}

Describe 'Whole numbers' {
    It 'come back as numbers from <Name>' -ForEach @(
        @{ Name = 'a table of digits'; Make = { New-AifvCode -Path "$TestDrive/levels.csv" } }
        @{ Name = 'piped rows'; Make = { Import-Csv "$TestDrive/levels.csv" | New-AifvCode } }
        @{ Name = 'a list of weights'; Make = { New-ParsingCode -Weight 8, 3, 1 } }
        @{ Name = 'groups'; Make = { 0, 0, 1, 2 | Group-Object | New-ChannelCode -LetterCost 1, 2 } }
    ) {
        2, 0, 1 | ConvertTo-AifvEncoded (& $Make) | ConvertFrom-AifvEncoded | Get-Typed | Should -Be 'Int32 2', 'Int32 0', 'Int32 1'
    }

    It 'leave a string of digits a string' {
        $code = New-AifvCode -Path "$TestDrive/levels.csv"
        $encoded = ConvertTo-AifvEncoded $code '0120'
        $encoded | ConvertFrom-AifvEncoded | Get-Typed | Should -Be 'String 0120'
        ConvertFrom-AifvEncoded -Code $code -Bytes $encoded.Bytes -SymbolCount 4 | Get-Typed | Should -Be 'String 0120'
        ConvertFrom-AifvEncoded -Code $code -Bytes $encoded.Bytes -SymbolCount 4 -AsNumber | Should -Be 0, 1, 2, 0
    }

    It 'leave keys that are strings as strings' {
        $code = New-AifvCode @{ '10' = 2; '20' = 1 }
        ConvertFrom-AifvEncoded -Code $code -Bits $code.Trees[0].Codewords[1].Bits -SymbolCount 1 | Get-Typed | Should -Be 'String 20'
    }
}

Describe 'New-AifvCode for firmware' {
    It 'counts a sample of <Symbols>' -ForEach @(
        @{ Options = @{ SampleType = 'Int16' }; Symbols = '0 -1 256' }
        @{ Options = @{ SampleType = 'UInt16'; BigEndian = $true }; Symbols = '0 1 65535' }
    ) {
        "$((New-AifvCode -SamplePath "$TestDrive/adc.bin" @Options).Source.Symbols)" | Should -Be $Symbols
    }

    It 'keeps a limit and an escape through <_>' -ForEach 'a.yaml', 'a.csv', 'remoting' {
        $code = New-AifvCode -Path "$TestDrive/levels.csv" -MaxLength 3 -EscapeBits 16 -EscapeWeight 0.5 -SignedEscape
        $copy = if ($_ -eq 'remoting') { [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($code)) }
        else { Import-AifvCode ($code | Export-AifvCode "$TestDrive/$_" -PassThru) }
        $bytes = (-32768, 1, 10 | ConvertTo-AifvEncoded $code).Bytes
        ConvertFrom-AifvEncoded -Code $copy -Bytes $bytes -SymbolCount 3 | Get-Typed | Should -Be 'Int32 -32768', 'Int32 1', 'Int32 10'
        $copy.MaxLength, $copy.IsOptimal | Should -Be 3, $true
    }

    It 'designs again from a code file, with the settings that are not given' {
        New-AifvCode (1..20) -MaxLength 6 -EscapeBits 8 -EscapeWeight 30 | Export-AifvCode "$TestDrive/first.yaml"
        $code = New-AifvCode "$TestDrive/first.yaml" -TreeCount 2
        "$($code.TreeCount) $($code.MaxLength) $($code.Escape.Bits) $($code.Escape.Weight)" | Should -Be '2 6 8 30'
    }

    It 'keeps a limit that only the likeliest symbols could meet' {
        (New-AifvCode (1..100) -MaxLength 4 -EscapeBits 7 -MaxSymbolCount 9).SymbolCount | Should -Be 9
    }

    It 'finds the same cost from a given x' {
        "$((New-AifvCode $Weights -TreeCount 2 -InitialX 0.9).ExactCost)" | Should -Be '313/180'
    }

    It 'warns <Like>' -ForEach @(
        @{ Options = @{ MaxLength = 2 }; Like = '*has 1 of the 3 trees*limit of 3*' }
        @{ Options = @{ EscapeBits = 2 }; Like = '*has no escape*' }
    ) {
        $null = New-AifvCode 4, 3, 2, 1 @Options -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -BeLike $Like
    }

    It 'reports <Id>: <Like>' -ForEach @(
        @{ Id = 'MaxLengthTooSmall'; Like = '*least limit is 3*'; Action = { New-AifvCode (1..5) -MaxLength 2 } }
        @{ Id = 'InvalidEscape'; Like = '*need -EscapeBits*'; Action = { New-AifvCode (1..5) -EscapeWeight 2 } }
        @{ Id = 'InvalidWeight'; Like = "*'often'*"; Action = { New-AifvCode (1..5) -EscapeBits 8 -EscapeWeight often } }
        @{ Id = 'InvalidSample'; Like = '*adc.bin*Int16*'; Action = { New-AifvCode -SamplePath "$TestDrive/adc.bin" -BigEndian } }
    ) {
        Assert-Error $Id $Like $Action
    }
}

Describe 'Measure-AifvCode' {
    It 'reads a sample as the code read its own' {
        $code = New-AifvCode -SamplePath "$TestDrive/adc.bin" -SampleType Int16 -TreeCount 1
        (Measure-AifvCode $code -SamplePath "$TestDrive/adc.bin").Cost | Should -Be 1.4
        (Get-Item "$TestDrive/adc.bin" | Measure-AifvCode $code).SymbolCount | Should -Be 5
    }

    It 'gives the cost of the real output, in every family' {
        $text = 'abacabadaaab'
        $parsing, $channel = (New-ParsingCode $Weights -WordCount 8), (New-ChannelCode $Weights -LetterCost 1, 2)
        ($parsing | Measure-AifvCode -Text $text).Cost | Should -Be ((ConvertTo-AifvEncoded $parsing $text).BitCount / 12)
        ($channel | Measure-AifvCode -Text $text).Cost | Should -Be ((ConvertTo-AifvEncoded $channel $text).Cost / 12)
    }

    It 'warns of symbols that cannot be encoded' {
        $result = New-AifvCode 1, 1 -TreeCount 1 | Measure-AifvCode -Path "$TestDrive/levels.csv" -WarningVariable warnings -WarningAction SilentlyContinue
        $result.Cost, $result.CanEncode, $result.UnknownSymbols[0] | Should -Be 1, $false, 2
        $warnings | Should -BeLike '*UnknownSymbols*'
    }
}
