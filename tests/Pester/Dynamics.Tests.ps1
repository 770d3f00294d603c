BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Weather = "$Examples/weather.csv"
    $Rates = "$TestDrive/rates.drn"
    Set-Content $Rates '@type: CTMC', '@reward_models', 'down', '@nr_states', 2, '@model', 'state 0 !2 [1]', 'action 0', '1 : 2', 'state 1 !0.1 [0] init', 'action 0', '0 : 0.1'

    function Get-Rounded { process { [Math]::Round($_, 12) } }
}

Describe 'Get-MarkovDistribution' {
    It 'takes a range without brackets, and gives a row for each step and state' {
        $rows = Get-MarkovDistribution $Weather -Start rainy -Step 0..2
        $rows.Step | Should -Be 0, 0, 1, 1, 2, 2
        $rows[4, 5].State | Should -Be sunny, rainy
        $rows.Probability | Get-Rounded | Should -Be 0, 1, 0.5, 0.5, 0.7, 0.3
        ($rows | ConvertTo-Csv)[0] | Should -Be '"Step","State","Probability"'
    }

    It 'takes <Name>' -ForEach @(
        @{ Name = 'a piped file'; Run = { Get-Item $Weather | Get-MarkovDistribution -Step 1 } }
        @{ Name = 'a wildcard'; Run = { Get-MarkovDistribution -Path "$Examples/weather.cs?" -Step 1 } }
        @{ Name = 'a measured chain'; Run = { Get-MarkovDistribution (Measure-MarkovChain $Weather) -Step 1 } }
        @{ Name = 'a problem from another session'; Run = { [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize((Import-MarkovProblem $Weather))) | Get-MarkovDistribution -Step 1 } }
    ) {
        (& $Run).Probability | Get-Rounded | Should -Be 0.9, 0.1
    }

    It 'starts from weights' {
        (Get-MarkovDistribution $Weather -Start @{ sunny = 30; rainy = '10' } -Step 1).Probability | Get-Rounded | Should -Be 0.8, 0.2
    }

    It 'starts rates in the initial state, and asks them about times' {
        $row = (Get-MarkovDistribution $Rates -Time 0.5)[0]
        $row.Time | Should -Be 0.5
        $row.Probability | Get-Rounded | Should -Be ((1 - [Math]::Exp(-1.05)) / 21 | Get-Rounded)
        Assert-Error InvalidMoment '*rates*-Time*' { Get-MarkovDistribution $Rates -Step 1 }
    }

    It 'names what is wrong' {
        Assert-Error PolicyNeeded "*machine.csv*'used' has 2 actions*Find-MinCostChain*" { Get-MarkovDistribution "$Examples/machine.csv" }
        Assert-Error UnknownType "*'suny'*sunny*" { Get-MarkovDistribution $Weather -Start @{ suny = 1 } }
        Assert-Error InvalidMoment '*no rates*-Step*' { Get-MarkovDistribution $Weather -Time 1 }
        Assert-Error UnsuitableInput '*System.Int32*' { 7 | Get-MarkovDistribution }
        { Get-MarkovDistribution $Weather -Step 1.5 } | Should -Throw '*not a whole number*'
    }

    It 'shows progress, and stops at Ctrl+C' {
        $ring = "$TestDrive/ring.csv"
        Set-Content $ring (@('state,next,probability') + (0..2999).ForEach({ "$_,$(($_ + 1) % 3000),1" }))
        $stopped = Stop-AtFirstProgress { Get-MarkovDistribution $args[0] -Step 1e12 } $ring
        $stopped.State, $stopped.Errors | Should -Be Stopped, 0
    }
}

Describe 'Get-MarkovPath' {
    It 'follows a solution, and repeats a run for its seed' {
        $best = Find-MinCostChain "$Examples/machine.csv"
        $run = Get-MarkovPath $best -Step 300 -Seed 1
        $run.Step | Should -Be (0..299)
        $run.ForEach({ "$($_.State) $($_.Action) $($_.Cost)" }) | Sort-Object -Unique | Should -Be 'broken replace 6000', 'new run 0', 'used run 1000', 'worn overhaul 4000'
        ($best | Get-MarkovPath -Seed 1).State | Should -Be $run[0..99].State
        "$((Get-MarkovPath $best -Step 300 -Seed 2).State)" | Should -Not -Be "$($run.State)"
    }

    It 'shows rewards where the problem has them' {
        $chain = [pscustomobject]@{ state = 'a'; next = 'a'; probability = 1; reward = 7 } | New-MarkovProblem
        Get-MarkovPath $chain -Step 1 | Out-String | Should -Match '(?s)Reward.* 7'
    }

    It 'fills the time that is asked of rates' {
        (Get-MarkovPath $Rates -Time 5000 -Seed 1 | Measure-Object Duration -Sum).Sum -as [float] | Should -Be 5000
        (Get-MarkovPath $Rates -Step 3).State | Should -Be 1, 0, 1
    }
}

Describe 'The policy of a question' {
    BeforeAll {
        function New-Table { $args | ConvertFrom-Csv | New-MarkovProblem }

        function Get-Texts {
            $input | Export-MarkovPicture "$TestDrive/q.svg" -Force
            ([xml](Get-Content "$TestDrive/q.svg" -Raw)).svg.text.'#text'
        }

        # Planting costs 1 and yields 3 a step later, so it pays in every step but the last.
        $Farm = New-Table 'state,action,next,probability,reward' 'bare,rest,bare,1,0' 'bare,plant,ripe,1,-1' 'ripe,pick,bare,1,3'
        $Game = New-Table 'state,action,next,probability,cost,time,over' 'a,go,a,1/2,1,4,false' 'a,go,b,1/4,1,4,false' 'a,go,c,1/4,1,4,true' 'b,go,a,1,1,4,false' 'c,go,a,1,1,4,false'
    }

    It 'changes with the step, and ends at the horizon' {
        $best = Find-MinCostChain $Farm -Horizon 3 -Discount 0.9
        $run = Get-MarkovPath $best
        $run.Reward | Should -Be -1, 3, 0
        $run.Action | Should -Be plant, pick, rest
        (Get-MarkovDistribution $best | Where-Object State -EQ ripe).Probability | Should -Be 0, 1, 0, 0
        Assert-Error InvalidMoment '*horizon of 3*step 4*' { Get-MarkovDistribution $best -Step 4 }
        $best.Classes.Period | Should -Be 1
        ($best | Get-Texts) -join '|' | Should -BeLike 'Optimal policy: total reward 1.7 in 3 steps from bare, discounted by 0.9|*|rest|*|plant|*'
    }

    It 'draws lots under a limit, <Time>' -ForEach @(
        @{ Time = 'in steps'; Rows = 'state,action,next,probability,reward,fuel', 'a,slow,a,1,1,0', 'a,fast,a,1,2,1' }
        @{ Time = 'in continuous time'; Rows = 'state,action,next,rate,reward,fuel', 'a,slow,b,1,1,0', 'a,fast,b,3,2,1', 'b,back,a,1e9,0,0' }
    ) {
        # A quarter of the time can be fast.
        $best = Find-MinCostChain (New-Table @Rows) -Limit @{ fuel = 0.25 }
        $run = Get-MarkovPath $best -Step 6000 -Seed 1
        $time = $run[0].Duration ? ($run | Measure-Object Duration -Sum).Sum : $run.Count
        [Math]::Abs(($run | Measure-Object Reward -Sum).Sum / $time - 1.25) | Should -BeLessThan 0.03
        ($best | Get-Texts) -match '^0\.[27]5$' | Should -HaveCount 2
    }

    It 'stops at a goal state, and shows the measured column' {
        $chain = Measure-MarkovChain $Game -Until b, c -Measure time -WarningAction Ignore
        $run = Get-MarkovPath $chain -Seed 3
        $run[-1].State | Should -BeIn b, c
        $run[-1].Action | Should -BeNullOrEmpty
        $run.Cost | Should -Be (@(4) * ($run.Count - 1) + 0)
        (Get-MarkovDistribution $chain -Step 2).Probability | Should -Be 0.25, 0.375, 0.375
        $chain.Classes.IsClosed | Should -Be $false, $true, $true
        ($chain | Get-Texts)[0] | Should -Be 'Chain: total time 8 until b or c from a'
    }

    It 'stops on a transition that is the goal, and at what is avoided' {
        $chain = Measure-MarkovChain $Game -Reach over -Avoid b -WarningAction Ignore
        (Get-MarkovDistribution $chain -Step 2, 5000).Probability | Get-Rounded | Should -Be 0.25, 0.375, 0.375, 0, 0.5, 0.5
        (1..20).ForEach({ (Get-MarkovPath $chain -Seed $_)[-1].State }) | Sort-Object -Unique | Should -Be b, c
        $texts = $chain | Get-Texts
        $texts[0] | Should -Be 'Chain: chance 0.5 of reaching over before b from a'
        '0.25, ends', 'chance from here 0.5' | Should -BeIn $texts
        $chain = Measure-MarkovChain $Game -Until over -WarningAction Ignore
        $chain | Export-MarkovPicture "$TestDrive/cut.dot" -MaxStates 2 -WarningAction Ignore
        Get-Content "$TestDrive/cut.dot" -Raw | Should -Match '<b>c</b>' -Because 'a cut keeps the state in which runs end'
        Assert-Error NotDrawable '*another question*' { Find-MinCostChain $Farm -Horizon 3 | Export-MarkovPicture "$TestDrive/r.svg" -Steps }
    }
}

Describe 'Classes' {
    It 'tell what is passed through from what is closed' {
        $chain = 'from,to,p', 'in,a,1', 'a,b,1', 'b,a,1' | ConvertFrom-Csv | New-MarkovProblem | Measure-MarkovChain
        $chain.Classes.ForEach({ "$($_.States)|$($_.IsClosed)|$($_.Period)" }) | Should -Be 'in|False|', 'a b|True|2'
        $chain.Classes | Out-String | Should -Match 'a, b +True +2'
    }
}

Describe 'A picture of a problem' {
    It 'is <Expected> for <File> <Switches.Keys>' -ForEach @(
        @{ File = 'weather.csv'; Switches = @{}; Expected = 'Chain of 2 states' }
        @{ File = 'weather.csv'; Switches = @{ Polytope = $true }; Expected = 'x₁' }
        @{ File = 'taxicab.yaml'; Switches = @{}; Expected = 'x₁' }
        @{ File = 'taxicab.yaml'; Switches = @{ Diagram = $true }; Expected = 'Problem of 3 states' }
        @{ File = 'machine.yaml'; Switches = @{}; Expected = 'Problem of 4 states' }
    ) {
        Import-MarkovProblem "$Examples/$File" | Export-MarkovPicture "$TestDrive/a.svg" -Force @Switches
        Get-Content "$TestDrive/a.svg" -Raw | Should -Match $Expected
    }

    It 'warns of a cut' {
        Find-MinCostChain "$Examples/machine.csv" | Export-MarkovPicture "$TestDrive/a.dot" -MaxStates 2 3>&1 | Should -BeLike 'Of 4 states*'
        Get-Content "$TestDrive/a.dot" -Raw | Should -Match '(?s)<b>new</b>.*<b>used</b>.*2 other states'
    }
}

Describe 'A code stands for its problem' {
    It 'from <Name> <Settings.Keys>' -ForEach @(
        @{ Name = 'New-AifvCode'; Settings = @{ Weight = 9, 6, 4, 1; TreeCount = 3 } }
        @{ Name = 'New-AifvCode'; Settings = @{ Weight = 1, 2, 4, 8, 16, 300; TreeCount = 2; MaxLength = 4 } }
        @{ Name = 'New-AifvCode'; Settings = @{ Weight = 1, 2, 40; EscapeBits = 8 } }
        @{ Name = 'New-ContextCode'; Settings = @{ Path = "$PSScriptRoot/../../module/examples/weather.csv"; TreeCount = 2 } }
        @{ Name = 'New-ParsingCode'; Settings = @{ Weight = 9, 6, 4, 1; WordCount = 8 } }
        @{ Name = 'New-ChannelCode'; Settings = @{ Weight = 9, 6, 4, 1; LetterCost = 1, 2 } }
    ) {
        $code = & $Name @Settings
        $copy = [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($code))
        $heights = @(
            ($code | New-MarkovProblem | Find-MinCostChain).Cost
            (Get-PolytopePoint $code).Y
            ($copy | Get-PolytopePoint).Y
            (Get-PolytopePoint ($copy | New-MarkovProblem) $code.Point.X).Y
        )
        $heights | Get-Rounded | Should -Be (@($code.Point.Y) * 4 | Get-Rounded)
        (Test-SeparationOracle $code -Y ($code.Point.Y + 0.01)).IsInside | Should -BeFalse
    }
}
