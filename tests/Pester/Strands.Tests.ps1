BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Bytes = [IO.File]::ReadAllBytes("$Examples/machine.yaml")
    $Hex = [Convert]::ToHexString($Bytes)
    $Code = [byte[]] (0..255) | Group-Object | New-ChannelCode -Channel (New-Channel -Letter A, C, G, T -MaxRun 3 -Forbid GAATTC, GGATCC)
    $Frames = ConvertTo-AifvEncoded $Code -InputObject $Bytes -FrameLength 150
}

Describe 'New-Channel' {
    It 'has the published capacities' {
        (New-Channel -RunLength 2, 7), (New-Channel ACGT -MaxRun 3) | ForEach-Object { [Math]::Round($_.Capacity, 6) } | Should -Be 0.51737, 1.982354
    }

    It 'keeps the leading zeros of words that are typed without quotes' {
        $quoted = New-Channel -Forbid '0011', '0100', '000'
        (New-Channel -Forbid 0011, 0100, 000), (New-Channel -Forbid:@(0011, '0100', 000)) | ForEach-Object { $_.Equals($quoted) } | Should -Be $true, $true
        (New-Channel -Letter 01 -Forbid 0011).Equals((New-Channel -Forbid '0011')) | Should -BeTrue
    }

    It 'names a bad letter' {
        Assert-Error InvalidLetter "'GC' is no letter*" { New-Channel A, T, GC }
    }
}

Describe 'Frames' {
    It 'go through FASTA in any order, twice, in lower case and wrapped' {
        $Frames | Export-AifvFrame "$TestDrive/sent.fasta"
        (Import-AifvFrame "$TestDrive/sent.fasta").Index | Should -Be (0..($Frames.Count - 1))
        $Frames + $Frames | Sort-Object Letters | ForEach-Object { '>read'; $_.Letters.ToLower() -split '(.{60})' } | Set-Content "$TestDrive/read.fasta"
        [Convert]::ToHexString((Import-AifvFrame "$TestDrive/read.fasta" | ConvertFrom-AifvEncoded $Code)) | Should -Be $Hex
    }

    It 'decode from an argument, from lines, from rows and from copies' {
        @{ Code = $Code; Frames = $Frames } | Export-Clixml "$TestDrive/copy.xml"
        $copy = Import-Clixml "$TestDrive/copy.xml"
        [Convert]::ToHexString((ConvertFrom-AifvEncoded $Code $Frames)) | Should -Be $Hex
        [Convert]::ToHexString(($Frames.Letters | ConvertFrom-AifvEncoded -Code $Code)) | Should -Be $Hex
        [Convert]::ToHexString(($Frames | ConvertTo-Csv | ConvertFrom-Csv | ConvertFrom-AifvEncoded $Code)) | Should -Be $Hex
        [Convert]::ToHexString(($copy.Frames | ConvertFrom-AifvEncoded $copy.Code)) | Should -Be $Hex
    }

    It 'name what is missing or damaged' {
        Assert-Error MissingFrame 'Frame 2 is missing.' { $Frames | Where-Object Index -NE 2 | ConvertFrom-AifvEncoded $Code }
        Assert-Error MissingFrame 'There are no frames.' { @() | ConvertFrom-AifvEncoded $Code }
        Assert-Error DamagedFrame 'Frame 1 is damaged*record 2*' { $Frames | ForEach-Object { $_.Letters.Substring([int] ($_.Index -eq 1)) } | ConvertFrom-AifvEncoded $Code }
        $null = $Frames + 'ACGT' | ConvertFrom-AifvEncoded $Code -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -BeLike '*whole*damaged*'
    }

    It 'refuse a file that is no FASTA, and write no empty one' {
        Assert-Error InvalidFasta '*weather.csv, line 1*' { Import-AifvFrame "$Examples/weather.csv" }
        Assert-Error MissingFrame '*no frames*' { @() | Export-AifvFrame "$TestDrive/none.fasta" }
        "$TestDrive/none.fasta" | Should -Not -Exist
    }

    It 'leave a message that is given by position as it was' {
        $message = ConvertTo-AifvEncoded $Code -InputObject $Bytes
        [Convert]::ToHexString((ConvertFrom-AifvEncoded $message)) | Should -Be $Hex
    }
}

Describe 'A channel code of two letters' {
    It 'has packed Bytes' {
        $rll = New-ChannelCode $Weights -Channel (New-Channel -RunLength 1, 3)
        $message = 'abcdabca' | ConvertTo-AifvEncoded $rll
        $message.Bytes.Length | Should -Be ([Math]::Ceiling($message.Letters.Length / 8))
        ConvertFrom-AifvEncoded -Code $rll -Bytes $message.Bytes -SymbolCount 8 | Should -BeExactly 'abcdabca'
    }
}
