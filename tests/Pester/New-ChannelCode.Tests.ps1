BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $NoTwoOnes = [ordered]@{
        free    = @{ letter = 0; cost = 1; next = 'free' }, @{ letter = 1; cost = 1; next = 'blocked' }
        blocked = @{ letter = 0; cost = 1; next = 'free' }
    }
    $Code = New-ChannelCode $Weights -Channel "$Examples/telegraph.yaml" -Delay 1

    function Copy-AcrossSessions($Value) {
        [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($Value, 1))
    }
}

Describe 'New-ChannelCode' {
    It 'gives Karp''s optimum for English and the costs <Costs>' -ForEach @{ Costs = 1, 2; Total = 58599 }, @{ Costs = 2, 3, 3; Total = 67324 } {
        $karp = New-ChannelCode -Path "$Examples/english.csv" -LetterCost $Costs
        $karp.ExactCost.Numerator * 10044 | Should -Be ($karp.ExactCost.Denominator * $Total)
        $karp.IsOptimal | Should -BeTrue
    }

    It 'gives the known capacity of <Name>' -ForEach @{ Name = 'dna'; Capacity = 1.982354 }, @{ Name = 'run-length'; Capacity = 0.551463 }, @{ Name = 'telegraph'; Capacity = 0.538936 } {
        [Math]::Round((New-ChannelCode $Weights -Channel (Get-Item "$Examples/$Name.yaml")).Capacity, 6) | Should -Be $Capacity
    }

    It 'gives Huffman''s cost by default, and the AIFV cost with two trees' {
        "$((New-ChannelCode $Weights).ExactCost)" | Should -Be '9/5'
        "$((New-ChannelCode $Weights -TreeCount 2 -Exact).ExactCost)" | Should -Be '313/180'
    }

    It 'takes letter costs as a dictionary, in any culture' {
        $named = New-ChannelCode 3, 1 -LetterCost @{ y = '1.5'; n = 1 }
        $named.Channel.Alphabet | Should -BeExactly 'ny'
        "$($named.ExactCost)" | Should -Be '9/8'
    }

    It 'takes a channel as a hashtable, with or without the key states, and as an object' {
        $channel = (New-ChannelCode $Weights -Channel @{ format = 'channel/1'; states = $NoTwoOnes }).Channel
        $channel.States.Name | Should -Be free, blocked
        $json = @{ states = $NoTwoOnes } | ConvertTo-Json -Depth 4
        foreach ($given in $NoTwoOnes, $channel, (Copy-AcrossSessions $channel), ($json | ConvertFrom-Json), ($json | ConvertFrom-Json -AsHashtable)) {
            (New-ChannelCode $Weights -Channel $given).Channel.Equals($channel) | Should -BeTrue
        }
    }

    It 'says where a plain hashtable starts' {
        $plain = New-ChannelCode $Weights -Channel @{ states = [hashtable] $NoTwoOnes } -WarningVariable warnings -WarningAction SilentlyContinue
        $plain.Trees[0].State | Should -Be blocked
        "$warnings" | Should -BeLike "*starts in 'blocked'*ordered*"
    }

    It 'writes a file in DNA without long runs, and reads the bare letters back' {
        $file = "$Root/README.md"
        $dna = New-ChannelCode -SamplePath $file -Channel "$Examples/dna.yaml"
        $bytes = [IO.File]::ReadAllBytes($file)
        $message = ConvertTo-AifvEncoded $dna -InputObject $bytes
        $message.Letters | Should -MatchExactly '^[ACGT]+$'
        $message.Letters | Should -Not -Match '(.)\1{3}'
        $back = ConvertFrom-AifvEncoded -Code $dna -Letters $message.Letters -SymbolCount $bytes.Length
        [Convert]::ToHexString($back) | Should -BeExactly ([Convert]::ToHexString($bytes))
    }

    It 'takes the channel and the delay from a stored code or problem, unless others are given' {
        $Code | Export-AifvCode "$TestDrive/code.yaml"
        (Import-AifvCode "$TestDrive/code.yaml").Equals($Code) | Should -BeTrue
        Import-MarkovProblem "$TestDrive/code.yaml" | Export-MarkovProblem "$TestDrive/problem.json"
        (New-ChannelCode -Path "$TestDrive/problem.json").Equals($Code) | Should -BeTrue
        (New-ChannelCode -Path "$TestDrive/problem.json" -Delay 0).Channel.Alphabet | Should -Be '.-_/'
    }

    It 'shares its problem with the polytope cmdlets' {
        $problem = New-MarkovProblem -Weight $Weights -Channel "$Examples/telegraph.yaml" -Delay 1
        (Get-PolytopePoint $problem -X $Code.Point.X).Y | Should -BeGreaterThan ($Code.Cost - 1e-9)
        "$((New-MarkovProblem -Weight $Weights -LetterCost 1, 1 -TreeCount 2 | Find-MinCostChain -Exact).ExactCost)" | Should -Be '313/180'
    }

    It 'works after a trip to another session' {
        $copy = Copy-AcrossSessions $Code
        'dab' | ConvertTo-AifvEncoded $copy | ConvertFrom-AifvEncoded | Should -Be 'dab'
        Copy-AcrossSessions ('cab' | ConvertTo-AifvEncoded $Code) | ConvertFrom-AifvEncoded | Should -Be 'cab'
        (Copy-AcrossSessions (New-MarkovProblem -Weight $Weights -Delay 2) | Find-MinCostChain).Cost | Should -BeLessThan 1.7389
    }

    It 'shows tables without class names, and trees with their costs' {
        $text = $Code, $Code.Channel, $Code.Channel.States[0], $Code.Channel.States[0].Letters[0], $Code.Trees[0], $Code.Trees[0].Codewords[0], ('ab' | ConvertTo-AifvEncoded $Code) |
            ForEach-Object { $_ | Out-String -Width 100 }
        $text | Should -Not -Match 'MarkovPolytope\.|#ERR'
        $Code | Show-AifvTree | Out-String | Should -Match 'state after-space[\s\S]*\.\(2\)'
    }

    It 'shows progress, and stops on Ctrl+C' {
        $run = Stop-AtFirstProgress { New-ChannelCode -Weight (1..200) -Delay 4 -TimeLimit 100 }
        $run.State, $run.Errors | Should -Be 'Stopped', 0
        $run.Progress.Activity | Should -BeLike 'Design a channel code*'
    }

    It 'refuses <Id>: <Like>' -ForEach @(
        @{ Id = 'UnsuitableInput'; Like = '*not both*'; Given = @{ LetterCost = 1, 2; Channel = 'dna.yaml' } }
        @{ Id = 'UnsuitableInput'; Like = '*use -LetterCost*'; Given = @{ Channel = 1, 2 } }
        @{ Id = 'PathNotFound'; Like = '*gone.yaml*'; Given = @{ Channel = 'gone.yaml' } }
        @{ Id = 'InvalidLetterCost'; Like = "*'1' the cost 0*"; Given = @{ LetterCost = 1, 0 } }
        @{ Id = 'InvalidNumber'; Like = '*letter 1*'; Given = @{ LetterCost = 1, 'dear' } }
        @{ Id = 'NoCapacity'; Like = '*carry nothing*'; Given = @{ LetterCost = 1 } }
        @{ Id = 'TooManyModes'; Like = '*4*'; Given = @{ Delay = 5 } }
        @{ Id = 'DelayOutOfRange'; Like = '*delay of 2, not 1*'; Given = @{ Delay = 1; TreeCount = 2 } }
        @{ Id = 'ChannelNotBinary'; Like = '*two letters*'; Given = @{ LetterCost = 1, 1, 1; TreeCount = 2 } }
    ) {
        Assert-Error $Id $Like { New-ChannelCode $Weights @Given }
    }

    It 'gives the position of a letter that leaves the channel' {
        Assert-Error LettersLeaveChannel '*position 1*' { ConvertFrom-AifvEncoded -Code $Code -Letters '.x' -SymbolCount 3 }
    }
}
