BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Code = New-AifvCode $Weights
    $Problem = Import-MarkovProblem "$Examples/repair.yaml"
}

Describe 'Files and paths' {
    BeforeEach { Push-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)") }

    AfterEach { Pop-Location }

    It 'saves and loads <_>' -ForEach 'a.yaml', 'a.json', 'with space [1].yaml', 'é😀.txt' {
        $Code | Export-AifvCode $_
        (Import-AifvCode $_).Equals($Code) | Should -BeTrue
        (Import-AifvCode -LiteralPath $_).IsOptimal | Should -BeTrue
        $Problem | Export-MarkovProblem $_ -Force
        (Get-ChildItem | Import-MarkovProblem).Equals($Problem) | Should -BeTrue
        "$((Get-ChildItem | Find-MinCostChain).ExactCost)" | Should -Be '7/3'
    }

    It 'writes JSON for .json' {
        Export-AifvCode a.json -Code $Code
        (Get-Content a.json -Raw | ConvertFrom-Json).symbols.a | Should -Be 0.45
    }

    It 'works on a PSDrive' {
        $null = New-PSDrive Codes FileSystem $PWD
        ($Code | Export-AifvCode Codes:/a.yaml -PassThru).Name | Should -Be 'a.yaml'
        (Import-AifvCode Codes:/*.yaml).TreeCount | Should -Be 3
    }

    It 'goes on after a missing or a broken file' {
        $Code | Export-AifvCode good.yaml
        Set-Content bad.yaml 'symbols: ['
        $codes = 'missing.yaml', 'bad.yaml', 'Env:PATH', 'nodrive:/x', '.', 'good.yaml' | Import-AifvCode -ErrorVariable errors -ErrorAction SilentlyContinue
        @($codes).Count | Should -Be 1
        $errors.FullyQualifiedErrorId -replace ',.*' | Should -Be PathNotFound, InvalidSyntax, NotAFile, PathNotFound, NotAFile
    }

    It '<Command> honours -WhatIf and -Force' -ForEach @(
        @{ Command = 'Export-AifvCode'; Item = { $Code } }
        @{ Command = 'Export-MarkovProblem'; Item = { $Problem } }
        @{ Command = 'Export-MarkovPicture'; Item = { $Problem } }
    ) {
        & $Item | & $Command new -WhatIf
        'new' | Should -Not -Exist
        Set-Content old 'old'
        Assert-Error DestinationExists '*old*-Force*' { & $Item | & $Command old }
        Get-Content old | Should -Be 'old'
        Assert-Error PathNotFound '*folder*' { & $Item | & $Command no/such }
        & $Item | & $Command old -Force
        (Get-Item old).Length | Should -BeGreaterThan 100
    }
}
