BeforeAll { . "$PSScriptRoot/FileSetup.ps1" }

Describe 'A script block as the destination' {
    BeforeEach {
        Enter-NewFolder
        Set-Content p 'ppp' -NoNewline
    }

    AfterEach { Pop-Location }

    It 'runs for each file' {
        $packed = Get-Item in, p | Compress-AifvFile -DestinationPath { "$($_.Name).z" }
        $null = $packed | Expand-AifvFile -DestinationPath { "$($_.Path).back" }
        $null = 'p.z' | Expand-AifvFile -DestinationPath { "$_.back" }
        Get-Names | Should -Be 'in in.back in.z p p.back p.z p.z.back packed'
        Get-Content in.back, p.back, p.z.back | Should -Be $Plain, 'ppp', 'ppp'
    }

    It 'runs for each object of <_>' -ForEach 'Export-AifvCode', 'Export-MarkovPicture', 'Export-MarkovProblem' {
        $items = $_ -eq 'Export-MarkovProblem' ? (2, 3).ForEach({ New-MarkovProblem -Weight $Weights -TreeCount $_ }) : (2, 3).ForEach({ New-AifvCode $Weights -TreeCount $_ })
        $items | & $_ -Path { "m$($_.TreeCount ?? $_.TypeCount)" }
        Get-Names | Should -Be 'in m2 m3 p packed'
    }

    It 'costs one error when it fails for one input' {
        $null = 'in', 'p' | Compress-AifvFile -DestinationPath { if ($_ -eq 'p') { 'p.z' } } -ErrorVariable errors -ErrorAction SilentlyContinue
        $errors.Count | Should -Be 1
        Get-Names | Should -Be 'in p p.z packed'
    }

    It 'is refused when nothing is piped in' {
        { Compress-AifvFile p -DestinationPath { 'x' } -ErrorAction Stop } | Should -Throw '*script block*'
        { Compress-AifvFile p { 'x' } -ErrorAction Stop } | Should -Throw '*script block*'
        { Export-AifvCode -Path { 'x' } -Code $Code -ErrorAction Stop } | Should -Throw '*script block*'
        Get-Names | Should -Be 'in p packed'
    }

    It 'never names a file by its text when it is given by position, where PowerShell does not run it' {
        { $Code | Export-AifvCode { 'x' } -ErrorAction Stop } | Should -Throw
        { Get-Item p | Compress-AifvFile { 'x' } -ErrorAction Stop } | Should -Throw
        Get-Names | Should -Be 'in p packed'
    }

    It 'is not needed to expand what was just compressed' {
        $packed = Compress-AifvFile p
        Remove-Item p
        ($packed | Expand-AifvFile).DestinationPath | Should -Be (Join-Path $PWD p)
    }
}

Describe 'Expand-AifvFile' {
    BeforeEach { Enter-NewFolder }

    AfterEach { Pop-Location }

    BeforeAll {
        function Join-Files([string[]] $Parts, [string] $Whole) {
            [IO.File]::WriteAllBytes("$PWD/$Whole", [byte[]]$Parts.ForEach({ [IO.File]::ReadAllBytes("$PWD/$_") }))
        }
    }

    It 'expands joined files to their joined contents' {
        Set-Content tail 'the end' -NoNewline
        $null = New-Item empty
        $null = Compress-AifvFile tail, empty
        Join-Files packed, empty.aifv, tail.aifv joined.aifv
        $result = Expand-AifvFile joined.aifv
        Get-Content joined | Should -BeExactly "${Plain}the end"
        $result.OriginalSize, $result.CompressedSize | Should -Be 6007, (Get-Item joined.aifv).Length
    }

    It 'takes the very file that a result names: <_>' -ForEach 'a[1]', '.a[1]', 'a`1' {
        Copy-Item packed a1.aifv
        Copy-Item packed .a1.aifv
        [IO.File]::WriteAllText("$PWD/$_", 'right')
        $packed = Compress-AifvFile -LiteralPath $_
        ($packed | Expand-AifvFile -DestinationPath piped).OriginalSize | Should -Be 5
        (Expand-AifvFile @($packed) given).OriginalSize | Should -Be 5
    }

    It 'refuses other bytes after the end' {
        Join-Files packed, in joined.aifv
        Assert-Error CorruptFile '*joined.aifv*' { Expand-AifvFile joined.aifv }
        Get-Names | Should -Be 'in joined.aifv packed'
    }

    It 'allows an output as long as -MaxOutputLength, and no longer' {
        (Expand-AifvFile packed fits -MaxOutputLength 6000).OriginalSize | Should -Be 6000
        Set-Content old 'keep'
        Assert-Error OutputLimitExceeded '*packed*limit*5?999*' { Expand-AifvFile packed old -MaxOutputLength 5999 -Force }
        Get-Content old | Should -Be 'keep'
        Get-Names | Should -Be 'fits in old packed'
    }

    It 'applies the limit to each input, over all that is joined in it' {
        Join-Files packed, packed twice
        Copy-Item packed again
        Assert-Error OutputLimitExceeded '*twice*' { Expand-AifvFile packed, twice, again -MaxOutputLength 10KB }
        Get-Names | Should -Be 'again again.out in packed packed.out twice'
    }

    It 'refuses a limit of <_>' -ForEach (-1), 2.5 {
        { Expand-AifvFile packed -MaxOutputLength $_ } | Should -Throw '*MaxOutputLength*'
    }
}

Describe 'Compress-AifvFile -Code' {
    BeforeEach { Enter-NewFolder }

    AfterEach { Pop-Location }

    It 'says that it takes only AIFV codes, when given <Noun>' -ForEach @(
        @{ Noun = 'a parsing code'; Design = { New-ParsingCode -SamplePath in -WordCount 16 } }
    ) {
        $other = & $Design
        $other | Export-AifvCode other.yaml
        $other | Export-Clixml other.xml
        foreach ($given in $other, (Import-AifvCode other.yaml), (Import-Clixml other.xml)) {
            { Compress-AifvFile in -Code $given } | Should -Throw "*takes only AIFV codes*This is $Noun*"
        }
        Get-Names | Should -Be 'in other.xml other.yaml packed'
    }

    It 'says that it takes only AIFV codes, when given the name of a file' {
        $Code | Export-AifvCode code.yaml
        { Compress-AifvFile in -Code code.yaml } | Should -Throw '*takes only AIFV codes*Import-AifvCode*'
        { Compress-AifvFile in -Code (Get-Item code.yaml) } | Should -Throw '*takes only AIFV codes*Import-AifvCode*'
    }

    It 'takes a code from another session' {
        New-AifvCode -SamplePath in | Export-Clixml code.xml
        (Compress-AifvFile in -Code (Import-Clixml code.xml)).Ratio | Should -BeLessThan 0.4
    }
}
