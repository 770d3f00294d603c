BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'New-AifvCode' {
    It 'gives 313/180 from <Name>' -ForEach @(
        @{ Name = 'a hashtable'; Make = { New-AifvCode -Weight $Weights -TreeCount 2 } }
        @{ Name = 'a list of mixed numbers'; Make = { New-AifvCode -Weight '45%', 0.3d, '1/5', ([float]0.05) -TreeCount 2 } }
        @{ Name = 'a custom object'; Make = { New-AifvCode ('{"a":9,"b":6,"c":4,"d":1}' | ConvertFrom-Json) -TreeCount 2 } }
        @{ Name = 'a text'; Make = { New-AifvCode -Text 'aaaaaaaaaAAAAAA😀😀😀😀 ' -TreeCount 2 } }
        @{ Name = 'a source file'; Make = { New-AifvCode -Path "$Examples/source.yaml" } }
        @{ Name = 'a piped file'; Make = { Get-Item "$Examples/source.csv" | New-AifvCode -TreeCount 2 } }
        @{ Name = 'Import-Csv rows'; Make = { Import-Csv "$Examples/source.csv" | New-AifvCode -TreeCount 2 } }
        @{ Name = 'rows with decimal commas'; Make = { 'Z;N', 'a;0,45', 'b;0,3', 'c;0,2', 'd;0,05' | ConvertFrom-Csv -Delimiter ';' | New-AifvCode -SymbolProperty Z -WeightProperty N -TreeCount 2 } }
        @{ Name = 'groups'; Make = { 'aaaaaaaaabbbbbbccccd'.ToCharArray() | Group-Object -NoElement | New-AifvCode -TreeCount 2 } }
        @{ Name = 'dictionary entries'; Make = { $Weights.GetEnumerator() | New-AifvCode -TreeCount 2 } }
        @{ Name = 'a piped hashtable'; Make = { $Weights | New-AifvCode -TreeCount 2 } }
    ) {
        $code = & $Make
        "$($code.ExactCost)" | Should -Be '313/180'
        $code.HuffmanCost | Should -Be 1.8
        $code.IsOptimal | Should -BeTrue
    }

    It 'proves 6553/3780 exactly with <_>' -ForEach Auto, Iterative, Ellipsoid, Exhaustive {
        $code = New-AifvCode $Weights -Method $_ -Exact
        "$($code.ExactCost) $($code.Gap) $($code.IsOptimal)" | Should -Be '6553/3780 0 True'
    }

    It 'tells the kind of the symbols, and drops those of weight 0' {
        [IO.File]::WriteAllBytes("$TestDrive/sample", [byte[]](0, 0, 255))
        $codes = (New-AifvCode -SamplePath "$TestDrive/sample"), (New-AifvCode @{ [byte]1 = 1; [byte]2 = 0 }), ([byte[]](7, 8) | Group-Object | New-AifvCode),
        (New-AifvCode @{ '😀' = 1; [char]'x' = 1 }), (New-AifvCode @{ ab = 1; c = 1 })
        $codes.ForEach({ "$($_.SymbolKind) $($_.SymbolCount)" }) | Should -Be 'Byte 2', 'Byte 1', 'Byte 2', 'Character 2', 'Token 2'
    }

    It 'warns when Group-Object has merged letter cases' {
        $null = 'a', 'A', 'b' | Group-Object | New-AifvCode -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -BeLike '*-CaseSensitive*'
    }

    It 'returns a true bound and a warning when time runs out' {
        $source = 1..3000 | ForEach-Object { [int](1e6 / $_) }
        $best = New-AifvCode $source -TreeCount 5
        $code = New-AifvCode $source -TreeCount 5 -TimeLimit 0 -WarningVariable warnings -WarningAction SilentlyContinue
        $code.IsOptimal | Should -BeFalse
        $code.LowerBound | Should -BeLessOrEqual $best.Cost
        $code.Cost | Should -BeLessOrEqual $code.HuffmanCost
        $warnings | Should -BeLike '*time limit*'
    }

    It 'takes a bare -TimeLimit as seconds' {
        (New-AifvCode (1..200) -TimeLimit 60).IsOptimal | Should -BeTrue
    }

    It 'shows progress and stops on Ctrl+C' {
        $run = Stop-AtFirstProgress { New-AifvCode (1..60000) -TreeCount 8 -Method Ellipsoid -TimeLimit 600 }
        $run.State | Should -Be Stopped
        $run.Progress.Activity | Should -BeLike '*AIFV-8*'
    }

    It 'reports <Id>: <Like>' -ForEach @(
        @{ Id = 'NoSymbols'; Like = '*no symbols*'; Action = { New-AifvCode -Weight @{} } }
        @{ Id = 'NoSymbols'; Like = '*above 0*'; Action = { New-AifvCode -Text '' } }
        @{ Id = 'NoSymbols'; Like = '*has no*'; Action = { @() | New-AifvCode } }
        @{ Id = 'InvalidWeight'; Like = "*'b'*negative*"; Action = { New-AifvCode @{ a = 1; b = -1 } } }
        @{ Id = 'InvalidWeight'; Like = "*'a'*NaN*"; Action = { New-AifvCode @{ a = [double]::NaN } } }
        @{ Id = 'InvalidWeight'; Like = "*'1'*Infinity*"; Action = { New-AifvCode 1, ([double]::PositiveInfinity) } }
        @{ Id = 'TreeCountOutOfRange'; Like = '*1 to 8, not 9*'; Action = { New-AifvCode $Weights -TreeCount 9 } }
        @{ Id = 'DuplicateSymbol'; Like = 'Row 2*row 1*'; Action = { @{ Symbol = 'a'; Count = 1 }, @{ Symbol = 'a'; Count = 2 } | New-AifvCode } }
        @{ Id = 'UnsuitableInput'; Like = 'Row 1*-SymbolProperty*'; Action = { 'a', 'b' | New-AifvCode } }
        @{ Id = 'WrongKindOfFile'; Like = '*machine.yaml*'; Action = { New-AifvCode -Path "$Examples/machine.yaml" } }
    ) {
        Assert-Error $Id $Like $Action
    }
}
