BeforeDiscovery {
    $Families = 'aifv', 'parsing', 'channel'
    $HasGcc = [bool](Get-Command gcc -ErrorAction Ignore)
    $HasDot = [bool](Get-Command dot -ErrorAction Ignore)
}

BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Awkward = [ordered]@{ 'a_b%' = 45; '"}' = 30; '*/' = 20; '=A1' = 5 }
    $Codes = @{
        aifv = New-AifvCode -Weight $Awkward -TreeCount 3
        parsing = New-ParsingCode -Weight $Awkward -WordCount 8
        channel = New-ChannelCode -Weight $Awkward -Channel (Join-Path $Examples telegraph.yaml)
    }
    Push-Location $TestDrive
}

AfterAll { Pop-Location }

Describe 'A code table' {
    It 'brings back the <_> code, also after it is sorted and saved by Export-Csv' -ForEach $Families {
        $code = $Codes[$_]
        $code | Export-AifvCode "$_.CSV"
        (Import-AifvCode "$_.CSV").Equals($code) | Should -BeTrue
        Import-Csv "$_.CSV" | Sort-Object NextTree, Length | Export-Csv "$_-sorted.csv" -Delimiter ';'
        (Import-AifvCode "$_-sorted.csv").Equals($code) | Should -BeTrue
    }

    It 'has a row for each tree and codeword, and no formula' {
        $Codes.aifv | Export-AifvCode rows.csv
        $rows = Import-Csv rows.csv
        $rows[0].PSObject.Properties.Name | Select-Object -First 4 | Should -Be Tree, Symbol, Codeword, NextTree
        $rows.Codeword | Should -Be $Codes.aifv.Trees.Codewords.Bits
        $rows.NextTree | Should -Be $Codes.aifv.Trees.Codewords.Degree
        $rows.Symbol | Select-Object -First 4 | Should -BeExactly 'a_b%', '"}', '*/', "'=A1"
    }

    It 'gives its weights to a new design' {
        $Codes.channel | Export-AifvCode weights.csv
        (New-AifvCode -Path weights.csv -TreeCount 3).Equals($Codes.aifv) | Should -BeTrue
    }

    It 'is not needed under a .csv name, where YAML still opens' {
        Copy-Item (Join-Path $Examples code.yaml) old.csv
        (Import-AifvCode old.csv).Equals((Import-AifvCode (Join-Path $Examples code.yaml))) | Should -BeTrue
    }

    It 'is refused with the line of its fault' {
        'Tree,Symbol,Codeword,Weight', '0,a,0,3', 'x,b,1,1' | Set-Content bad.csv
        Assert-Error InvalidTable "*bad.csv, line 3*The Tree is 'x'*" { Import-AifvCode bad.csv }
    }
}

Describe 'A C header' {
    It 'runs the program of the manual, which writes our own bytes' -Tag NeedsTools -Skip:(-not $HasGcc) {
        $manual = (Get-Content (Join-Path $Root docs/firmware.md) -Raw).ReplaceLineEndings("`n")
        [regex]::Match($manual, '(?s)```c\n(.+?)```').Groups[1].Value | Set-Content main.c
        $code = New-AifvCode -Weight @{ 0 = 90; 1 = 5; -1 = 5 } -EscapeBits 16
        $code | Export-AifvCode sensor.h
        gcc -std=c99 -pedantic -Wall -Wextra -Werror main.c -o main.exe
        $bytes = (0, 0, 1, 0, -1, 0, 9000, 0 | ConvertTo-AifvEncoded $code).Bytes
        & (Join-Path $TestDrive main.exe) | Should -BeExactly "$($bytes.ForEach({ '{0:X2}' -f $_ })) "
    }

    It 'is refused for a code that is too large, and the old file stays' {
        Set-Content large.h 'old'
        $code = New-AifvCode -Weight ([ordered]@{ a = 1; ('b' * 5000) = 1 })
        Assert-Error NotExportable '*too large for a C header*' { $code | Export-AifvCode large.h -Force }
        Get-Content large.h | Should -Be old
    }
}

Describe 'A picture' {
    It 'of the <_> code is written in the language that its name says' -ForEach $Families {
        $starts = @{ svg = '<svg *'; tmp = '<svg *'; TEX = '% *'; dot = 'digraph *' }
        foreach ($extension in $starts.Keys) {
            $Codes[$_] | Export-MarkovPicture "$_.$extension"
            Get-Content "$_.$extension" -TotalCount 1 | Should -BeLike $starts[$extension]
        }
    }

    It 'of a discounted chain is drawn by Graphviz, with its rewards and names' -Tag NeedsTools -Skip:(-not $HasDot) {
        $problem = @{ from = '"}'; action = '*/'; to = '"}'; p = 1; reward = 3 } | New-MarkovProblem
        Find-MinCostChain $problem -Discount 0.5 | Export-MarkovPicture chain.dot
        $texts = ([regex]::Matches((dot -Tsvg chain.dot | Out-String), '>([^<]+)</text>')).ForEach({ [Net.WebUtility]::HtmlDecode($_.Groups[1].Value) })
        $texts[1..3] | Should -BeExactly '"}', '*/, reward 3', 'total from here 6'
    }

    It 'is refused in a format that is not written, even under -WhatIf, and leaves no file' {
        Assert-Error NotDrawable '*.svg, .tex (TikZ) or .dot*.png*' { $Codes.aifv | Export-MarkovPicture a.PNG }
        Assert-Error NotDrawable '*.pdf*' { $Codes.aifv | Export-MarkovPicture a.pdf -WhatIf }
        Assert-Error NotDrawable '*cannot plot a polytope*' { New-MarkovProblem -Weight $Weights | Export-MarkovPicture a.dot }
        Get-ChildItem a.* | Should -BeNullOrEmpty
    }
}

Describe 'Show-AifvTree' {
    It 'cuts the outline of a large code with a warning, but never that of one tree' {
        $code = New-ParsingCode -Weight 6, 3, 1 -WordCount 10100
        @($code | Show-AifvTree -WarningVariable warnings -WarningAction SilentlyContinue).Count | Should -Be 10000
        "$warnings" | Should -BeLike '*cut after 10,000 lines*'
        @($code.Trees[0] | Show-AifvTree) -match '→' | Should -HaveCount 10100
    }
}
