BeforeDiscovery {
    $Writers = 'Compress-AifvFile', 'Expand-AifvFile', 'Export-AifvCode', 'Export-MarkovProblem', 'Export-MarkovPicture'
}

BeforeAll { . "$PSScriptRoot/FileSetup.ps1" }

Describe 'Links' -Skip:$IsWindows {
    BeforeEach {
        Enter-NewFolder
        mkdir -p a/b
        ln -s a/b d
        Set-Content t 'keep'
    }

    # Pester's own clean-up would follow the links that loop.
    AfterEach { find . -type l -delete; Pop-Location }

    It '<_> writes where the system would, after a link and ".."' -ForEach $Writers {
        ln -s d/../t out
        Write-With $_ out -Force
        (Get-Item a/t).Length | Should -BeGreaterThan 100
        readlink out | Should -Be 'd/../t'
        Write-With $_ d/../u
        Get-Names a | Should -Be 'b t u'
        Get-Content t | Should -Be 'keep'
    }

    It 'are read as the system would, after a link and ".."' {
        $Code | Export-AifvCode a/t
        (Import-AifvCode d/../t).Equals($Code) | Should -BeTrue
        (Import-AifvCode d/../[t]).Equals($Code) | Should -BeTrue
        (New-AifvCode -LiteralPath d/../t).SymbolCount | Should -Be 4
        "$((Find-MinCostChain -Path d/../t).ExactCost)" | Should -Be '313/180'
        (Compress-AifvFile d/../t).OriginalSize | Should -Be (Get-Item a/t).Length
        'a/t.aifv' | Should -Exist
    }

    It 'do not hide that a destination is the source: <Name>' -ForEach @(
        @{ Name = 'a link'; Make = { ln -s a/t out } }
        @{ Name = 'a link through ".."'; Make = { ln -s d/../t out } }
        @{ Name = 'a hard link'; Make = { ln a/t out } }
    ) {
        Set-Content a/t 'source'
        & $Make
        Assert-Error DestinationIsSource '*out*' { Compress-AifvFile a/t out -Force }
        Get-Content a/t | Should -Be 'source'
    }

    It 'do not make another file look like the source' {
        ln -s d/../t out
        (Compress-AifvFile t out -Force).CompressedSize | Should -Be (Get-Item a/t).Length
    }

    It 'do not let two inputs share one output' {
        ln -s in.aifv t.aifv
        Assert-Error DestinationExists '*t.aifv*earlier input*' { Compress-AifvFile in, t -Force }
        (Expand-AifvFile in.aifv back).OriginalSize | Should -Be $Plain.Length
    }

    It 'cost one error that names the destination, when it leads to <Target>' -ForEach @(
        @{ Target = 'gone'; Force = $false; Id = 'DestinationExists' }
        @{ Target = 'no/folder'; Force = $true; Id = 'PathNotFound' }
        @{ Target = 'in.aifv'; Force = $true; Id = 'WriteFailed' }
        @{ Target = 'a'; Force = $true; Id = 'NotAFile' }
    ) {
        ln -s $Target in.aifv
        Assert-Error $Id '*in.aifv*' { Compress-AifvFile in, t -Force:$Force }
        Get-Names | Should -Be 'a d in in.aifv packed t t.aifv'
    }

    It 'cost one error that names the source, when it leads to <Target>' -ForEach @(
        @{ Target = 'gone'; Id = 'PathNotFound' }
        @{ Target = 'bad'; Id = 'ReadFailed' }
    ) {
        ln -s $Target bad
        $Code | Export-AifvCode code.yaml
        foreach ($read in
            { Compress-AifvFile bad, t }, { Expand-AifvFile bad, packed }, { Import-AifvCode bad, code.yaml },
            { Import-MarkovProblem bad, code.yaml }, { Find-MinCostChain -Path bad, code.yaml },
            { New-AifvCode -Path bad, code.yaml }, { New-AifvCode -SamplePath bad, t }
        ) {
            Assert-Error $Id "*/bad'*" { & $read | Set-Variable results -Scope Script }
            @($script:results).Count | Should -Be 1
        }
    }

    It '<_> names a looping destination' -ForEach $Writers {
        ln -s loop loop
        Assert-Error WriteFailed "*/loop'*" { Write-With $_ loop -Force }
    }
}
