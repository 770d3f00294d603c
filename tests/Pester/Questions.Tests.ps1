BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    function ConvertTo-Problem([string[]] $Lines) { $Lines | ConvertFrom-Csv | New-MarkovProblem }

    $Header = 'state,action,next,probability,cost'
    $Wait = ConvertTo-Problem $Header, 'waiting,wait,waiting,0.999999,1', 'waiting,wait,done,0.000001,1', 'waiting,idle,waiting,1,0'
    $Plant = Import-MarkovProblem "$Examples/plant.csv"
    $Quiet = @{ WarningAction = 'Ignore' }
}

Describe 'The numbers around an optimum' {
    It 'give a state that is never visited its value, by <_>' -ForEach Auto, Iterative, Ellipsoid, BinarySearch, Exhaustive {
        $problem = ConvertTo-Problem $Header, 'ok,stay,ok,1,1', 'bad,scrap,ok,1,500', 'bad,fix,ok,1,100'
        $best = Find-MinCostChain $problem -Method $_ @Quiet
        $best.Policy.Value | Should -Be 0, 99
        $best.Actions.Regret | Should -Be 0, 400, 0
    }

    It 'keep the digits of a small value beside a huge one' {
        $best = ConvertTo-Problem $Header, 's,go,t,1,1e15', 't,stay,t,1,0.001' | Find-MinCostChain -Discount 0.9
        $best.Policy[1].Value | Should -Be 0.01
    }

    It 'show the gain of each state where they differ' {
        $suit = ConvertTo-Problem 'state,next,probability,reward', 'dispute,won,0.6,0', 'dispute,lost,0.4,0', 'won,won,1,10', 'lost,lost,1,0'
        $best = Find-MinCostChain $suit -Start dispute
        $best.Policy.Gain | Should -Be 6, 10, 0
        $best.Policy | Out-String | Should -BeLike '*Gain*'
    }

    It 'match a policy of another problem by its names, or refuse it' {
        $cheap = ConvertTo-Problem $Header, 'a,go,a,1,1' | Find-MinCostChain
        (ConvertTo-Problem $Header, 'a,rest,a,1,0', 'a,go,a,1,7' | Measure-MarkovChain -State $cheap.States).Cost | Should -Be 7
        Assert-Error UnknownState '*go*' { ConvertTo-Problem $Header, 'a,rest,a,1,0' | Measure-MarkovChain -State $cheap.States }
    }
}

Describe 'Questions' {
    It 'do not let a policy wait for ever' {
        $best = Find-MinCostChain $Wait -Until done
        $best.Cost, $best.Policy[0].Action | Should -Be 1000000, wait
        $best | Test-MarkovProof -Optimal | Should -BeTrue
    }

    It 'give Puterman''s inventory its values for three months' {
        $plan = Find-MinCostChain "$Examples/stock.csv" -Horizon 3 -Exact
        ($plan.Policy | Where-Object Step -EQ 0).RewardValue | Should -Be (67 / 16), (129 / 16), (97 / 8), (227 / 16)
        ($plan | Test-MarkovProof -Detailed).Gap | Should -Be 0
    }

    It 'answer the plant with <Cost>' -ForEach @(
        @{ Question = @{}; Cost = '5/6' }
        @{ Question = @{ Per = 'duration' }; Cost = '5/8' }
        @{ Question = @{ Limit = @{ downtime = 0.12 } }; Cost = '163/50' }
        @{ Question = @{ Measure = 'downtime' }; Cost = '3/58' }
    ) {
        $best = Find-MinCostChain $Plant @Question -Exact @Quiet
        "$($best.ExactCost)" | Should -Be $Cost
        $best | Test-MarkovProof -Optimal | Should -BeTrue
    }

    It 'measure a policy of the user''s own' {
        (Measure-MarkovChain $Wait -State @{ waiting = 'idle' } -Reach done).Probability | Should -Be 0
        (Measure-MarkovChain $Wait -State @{ waiting = 'wait' } -Until done -Horizon 2).Cost | Should -Be 1.999999
    }

    It 'warn once of each column that was not used, and name its parameter' {
        $null = Find-MinCostChain $Plant -Per duration -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings.Count | Should -Be 1
        "$warnings" | Should -BeLike '*downtime*-Limit*'
    }

    It 'name the cause of a refusal' {
        Assert-Error UnknownGoal '*dnoe*' { Find-MinCostChain $Wait -Until dnoe }
        Assert-Error UnknownColumn '*hours*duration*' { Find-MinCostChain $Plant -Per hours }
        Assert-Error LimitsCannotBeMet '*downtime*0.0517*' { Find-MinCostChain $Plant -Limit @{ downtime = 0.05 } @Quiet }
        Assert-Error Unbounded '*waiting*' { ConvertTo-Problem $Header, 'waiting,go,done,1,1', 'waiting,earn,waiting,1,-1' | Find-MinCostChain -Until done }
    }
}
