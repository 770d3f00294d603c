BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Table = Join-Path $Examples machine.csv
    $Machine = Import-MarkovProblem $Table
    $PSStyle.OutputRendering = 'PlainText'

    # A ring whose types cost 0, 1, 0, 1, …, and so 1/2 a step.
    $Ring = Join-Path $TestDrive ring.csv
    [IO.File]::WriteAllLines($Ring, [string[]]@('from,to,p,cost'; foreach ($i in 0..119999) { "$i,$(($i + 1) % 120000),1,$($i % 2)" }))
}

Describe 'A table of transitions' {
    It 'is the same problem as the YAML file, from a file or the pipeline' {
        $yaml = Import-MarkovProblem "$Examples/machine.yaml"
        $Machine.Equals($yaml) | Should -BeTrue
        (Import-Csv $Table | New-MarkovProblem).Equals($yaml) | Should -BeTrue
        (New-MarkovProblem -InputObject (Import-Csv $Table)).Equals($yaml) | Should -BeTrue
        (Import-Csv $Table | ConvertTo-Json | ConvertFrom-Json -AsHashtable | New-MarkovProblem).Equals($yaml) | Should -BeTrue
    }

    It 'goes from a spreadsheet to a policy, which can be saved and measured again' {
        & "$Examples/Get-MachinePolicy.ps1" | Export-Csv "$TestDrive/policy.csv"
        $rows = Import-Csv "$TestDrive/policy.csv"
        $rows[0].PSObject.Properties.Name | Should -Be State, Action, Cost, Share, Value
        $rows.Action | Should -Be run, run, overhaul, replace
        "$((Measure-MarkovChain $Machine $rows).ExactCost)" | Should -Be '5000/3'
    }

    It 'takes rounding dust for 0, and a cost that only a later hashtable has, in any culture' {
        $before, [cultureinfo]::CurrentCulture = [cultureinfo]::CurrentCulture, 'de-DE'
        try {
            $problem = @{ from = 1; to = 1; p = 1 - 0.8 - 0.2 }, @{ from = 1; to = 2; p = 1; reward = 1.125 }, @{ from = 2; to = 1; p = 1; reward = '0,5' } | New-MarkovProblem
        }
        finally { [cultureinfo]::CurrentCulture = $before }
        "$((Measure-MarkovChain $problem).ExactCost)" | Should -Be '-13/16'
    }

    It 'is written with names that are no formulas, and read back in both ways' {
        $problem = @{ state = '=1+1'; action = '@x'; next = '-1'; p = 1; cost = -2 }, @{ state = '-1'; action = 'é, "b"'; next = '=1+1'; p = 1; cost = 0 } | New-MarkovProblem
        $problem | Export-MarkovProblem "$TestDrive/names.csv"
        (Get-Content "$TestDrive/names.csv")[1] | Should -BeExactly "'=1+1,'@x,'-1,1,-2"
        (Import-MarkovProblem "$TestDrive/names.csv").Equals($problem) | Should -BeTrue
        (Import-Csv "$TestDrive/names.csv" | New-MarkovProblem).Equals($problem) | Should -BeTrue
    }

    It 'gives one error for piped rows: <Like>' -ForEach @(
        @{ Id = 'InvalidTransitions'; Like = "Row 1, state 'a', action 'x'*sum to 0.5*"; Rows = { @{ state = 'a'; action = 'x'; next = 'a'; p = 0.5 } } }
        @{ Id = 'InvalidNumber'; Like = "Row 2*'x'*"; Rows = { 1, 'x', 'y' | ForEach-Object { @{ state = 'a'; next = 'a'; p = $_ } } } }
        @{ Id = 'InvalidTable'; Like = '*No column is named next*'; Rows = { 'state,then,p', 'a,a,1' | ConvertFrom-Csv } }
        @{ Id = 'InvalidTable'; Like = '*-Delimiter*'; Rows = { 'state;next;p', 'a;a;1' | ConvertFrom-Csv } }
        @{ Id = 'InvalidTable'; Like = '*No rows*'; Rows = { } }
        @{ Id = 'InvalidTable'; Like = '*no order*'; Rows = { @{ a = 0; b = 1 }, @{ a = 1; b = 0 } } }
        @{ Id = 'UnsuitableInput'; Like = '*ConvertFrom-Csv*'; Rows = { 'state,next,p', 'a,a,1' } }
    ) {
        Assert-Error $Id $Like { & $Rows | New-MarkovProblem }
    }
}

Describe 'A matrix' {
    It 'is taken as <_>' -ForEach @(
        'Import-MarkovProblem "$Examples/weather.csv"'
        'Import-Csv "$Examples/weather.csv" -WarningAction Ignore | New-MarkovProblem'
        '@(0.9, 0.1), @(0.5, 0.5) | New-MarkovProblem'
        '@{ state = "a"; a = 0.9; b = 0.1 }, @{ state = "b"; a = "1/2"; b = 0.5 } | New-MarkovProblem'
        '$m = [double[,]]::new(2, 2); $m[0, 0], $m[0, 1], $m[1, 0], $m[1, 1] = 0.9, 0.1, 0.5, 0.5; New-MarkovProblem -InputObject $m'
    ) {
        (& ([scriptblock]::Create($_)) | Measure-MarkovChain).Policy.Share.ForEach({ [Math]::Round(6 * $_, 12) }) | Should -Be 5, 1
    }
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
        Assert-Error UnknownType "*no type '2'*" { & $cmdlet $Split -Start 2 }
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
        $best.States[7] | Out-String -Width 100 | Should -BeLike '*8: 1*'
    }
}

Describe 'New-MarkovProblem -Oracle' {
    It 'takes an object that implements the interface' {
        $core = [MarkovPolytope.Fraction].Assembly.Location
        Add-Type -ReferencedAssemblies $core, System.Collections -IgnoreWarnings -WarningAction Ignore -TypeDefinition '
            using MarkovPolytope.Chains;
            public class SwapOracle : IStateOracle<double> {
                public OracleAnswer<double>[] FindLowest(OracleQuery<double> query) =>
                    new[] { query.Answer(0, 1.0, new[] { 0.0, 1.0 }, "a"), query.Answer(1, 4.0, new[] { 1.0, 0.0 }, "b") };
            }'
        (New-MarkovProblem -TypeCount 2 -Oracle ([SwapOracle]::new()) | Find-MinCostChain).Cost | Should -Be 2.5
        Assert-Error UnsuitableInput '*not a String*' { New-MarkovProblem -TypeCount 2 -Oracle text }
    }
}
