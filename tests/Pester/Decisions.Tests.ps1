BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Table = Join-Path $Examples machine.csv
    $Machine = Import-MarkovProblem $Table
    $PSStyle.OutputRendering = 'PlainText'

    # A ring whose types cost 0, 1, 0, 1, …, and so 1/2 a step.
    $Ring = Join-Path $TestDrive ring.csv
    [IO.File]::WriteAllLines($Ring, [string[]]@('from,to,p,cost'; foreach ($i in 0..119999) { "$i,$(($i + 1) % 120000),1,$($i % 2)" }))
}

Describe '-Start and -Discount' {
    BeforeAll {
        # From 7, a coin decides between two ends for good.
        $Split = 'from,to,p,cost', '7,1,1/4,0', '7,0,3/4,0', '1,1,1,8', '0,0,1,4' | ConvertFrom-Csv | New-MarkovProblem
    }

    It 'give the cost from a start, by name, in <_>' -ForEach 'Find-MinCostChain', 'Measure-MarkovChain' {
        $cmdlet = $_
        (7, 1, '0').ForEach({ (& $cmdlet $Split -Start $_).Cost }) | Should -Be 5, 8, 4
        Assert-Error CostDependsOnStart '*-Start*' { & $cmdlet $Split }
        Assert-Error UnknownType "*no state '2'*" { & $cmdlet $Split -Start 2 }
    }

    It 'give the discounted total in <_>' -ForEach 'Find-MinCostChain', 'Measure-MarkovChain' {
        $chain = & $_ $Split -Discount 50%
        @($chain.Cost; $chain.Policy.Value).ForEach({ [Math]::Round($_, 10) }) | Should -Be 5, 5, 16, 8
        [Math]::Round((& $_ $Split -Discount 0.5 -Start 1).Cost, 10) | Should -Be 16
    }

    It 'take an index or another letter case where the names are words' {
        (2, 'WORN').ForEach({ (Find-MinCostChain $Machine -Start $_).Start }) | Should -Be 2, 2
    }

    It 'refuse the discount <_>' -ForEach 1, 95, -0.1, ([double]::NaN) {
        $discount = $_
        Assert-Error * '*discount*' { Find-MinCostChain $Table -Discount $discount }
        Assert-Error * '*discount*' { Measure-MarkovChain $Split -Discount $discount }
    }
}

Describe 'A file' {
    It 'is measured from its path, or from the pipeline' {
        "$((Measure-MarkovChain $Table run, run, run, replace).ExactCost)" | Should -Be '25000/13'
        "$((Get-Item (Join-Path $Examples weather.csv) | Measure-MarkovChain).ExactCost)" | Should -Be 2
        Assert-Error UnknownState '*machine.csv*-State*' { Measure-MarkovChain $Table }
    }

    It 'whose rows are piped to the solver gets the remedy' {
        Assert-Error * '*New-MarkovProblem*' { Import-Csv $Table | Select-Object -First 1 | Find-MinCostChain }
    }
}

Describe 'Results' {
    It 'show rewards as rewards in <_>' -ForEach '$best', '$best.Policy', '$best.States', 'Measure-MarkovChain $best.Problem 1, 1, 1' {
        $best = Find-MinCostChain "$Examples/taxicab.yaml"
        $text = & ([scriptblock]::Create($_)) | Out-String -Width 100
        $text | Should -BeLike '*Reward*'
        $text | Should -Not -BeLike '*Cost*'
    }

    It 'keep their policy in another session' {
        $copy = [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize((Find-MinCostChain $Machine)))
        $copy.Policy.Action | Should -Be run, run, overhaul, replace
        "$((Measure-MarkovChain $Machine $copy.Policy).ExactCost)" | Should -Be '5000/3'
    }

    It 'of many types print in a few lines, and their problem reaches another session' {
        $problem = Import-MarkovProblem $Ring
        $copy = [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($problem))
        $best = Find-MinCostChain $copy
        [Math]::Round($best.Cost, 9) | Should -Be 0.5
        ($problem, $best, $best.StationaryDistribution, $best.Point | ForEach-Object { , $_ | Out-String } | Measure-Object Length -Maximum).Maximum | Should -BeLessThan 5000
        ($best | Format-List * | Out-String).Length | Should -BeLessThan 5000
        $best.States[7] | Out-String -Width 100 | Should -BeLike '*8: 1*'
    }
}
