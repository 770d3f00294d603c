BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Table = Join-Path $Examples machine.csv
    $Machine = Import-MarkovProblem $Table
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

Describe 'A policy' {
    BeforeAll {
        $Problem = @{ state = '=a'; action = '@go'; next = 'é'; p = 1; cost = -2 }, @{ state = 'é'; action = 'x, y'; next = '=a'; p = 1; cost = 4 } |
            New-MarkovProblem
        $Best = Find-MinCostChain $Problem
    }

    It 'is written without formulas from <_>' -ForEach @(
        '$Best | Export-MarkovProblem $file'
        '$Best.Policy | Export-MarkovProblem $file'
        'Export-MarkovProblem $file -Policy $Best.Policy'
        '$Best.Policy | Select-Object * | Export-MarkovProblem $file'
        '[Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($Best)) | Export-MarkovProblem $file'
    ) {
        $file = "$TestDrive/$(New-Guid).csv"
        & ([scriptblock]::Create($_))
        Get-Content $file | Should -BeExactly 'State,Action,Cost,Share,Value', "'=a,'@go,-2,0.5,0", 'é,"x, y",4,0.5,3'
    }

    It 'reads back, and has the columns of its question' {
        $Best | Export-MarkovProblem "$TestDrive/best.csv"
        (Measure-MarkovChain $Problem -State (Import-Csv "$TestDrive/best.csv")).Cost | Should -Be 1
        Find-MinCostChain $Problem -Reach é | Export-MarkovProblem "$TestDrive/reach.csv"
        (Get-Content "$TestDrive/reach.csv")[0] | Should -Be 'State,Action,Probability,Share'
    }

    It 'is refused under another name, or with another kind of row' {
        Assert-Error NotExportable '*.csv*' { $Best | Export-MarkovProblem "$TestDrive/policy.yaml" }
        Assert-Error UnsuitableInput '*not a String*' { $Best.Policy[0], 'a', 'b' | Export-MarkovProblem "$TestDrive/mixed.csv" }
        "$TestDrive/mixed.csv" | Should -Not -Exist
    }
}

Describe 'A chain from data' {
    It 'is counted by <_>' -ForEach @(
        'Import-MarkovProblem "$Examples/visits.csv" -StateColumn page -GroupBy visitor'
        'Import-Csv "$Examples/visits.csv" | Sort-Object time -Descending | New-MarkovProblem -StateColumn page -GroupBy visitor -OrderBy time'
        'Import-Csv "$Examples/visits.csv" | Select-Object visitor, page, @{ n = "at"; e = { [datetime]"2024-01-02 $($_.time)" } } | New-MarkovProblem -StateColumn page -GroupBy visitor -OrderBy at'
        'New-MarkovProblem -Sequence ("home", "cart", "home"), ("home", "home", "cart", "cart")'
        '[ordered]@{ state = "home"; home = 1; cart = 2 }, @{ state = "cart"; home = 1; cart = 1 } | New-MarkovProblem -Normalize'
    ) {
        $problem = & ([scriptblock]::Create($_))
        $problem.Counts.ForEach({ "$_" }) | Should -Be 'home to home: 1 of 3', 'home to cart: 2 of 3', 'cart to home: 1 of 2', 'cart to cart: 1 of 2'
    }

    It 'is read by the cmdlets that ask questions, which take no such parameter for a problem that has been read' {
        (Measure-MarkovChain "$Examples/visits.csv" -StateColumn page -GroupBy visitor).Policy.Share.ForEach({ [Math]::Round(7 * $_, 12) }) | Should -Be 3, 4
        Assert-Error UnsuitableInput '*-Normalize*Import-MarkovProblem*' { Measure-MarkovChain $Machine -Normalize }
    }
}

Describe 'Further columns' {
    It 'survive <_>' -ForEach 'a.csv', 'a.csv.gz', 'a.yaml', 'a.json.gz', 'a job' {
        $problem = [ordered]@{ state = "'=a"; next = 'end'; rate = 2; profit = 3; crew = 0.5; won = $true } | New-MarkovProblem
        if ($_ -eq 'a job') { $problem = [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($problem)) }
        $problem | Export-MarkovProblem "$TestDrive/$_"
        $copy = Import-MarkovProblem "$TestDrive/$_"
        $copy.TypeNames + $copy.MeasureNames + $copy.LabelNames | Should -BeExactly "'=a", end, profit, crew, won
        $copy.GetExitRates(0) + $copy.GetMeasure('profit', 0) + $copy.GetMeasure('crew', 0) | Should -Be 2, 3, 0.5
    }
}

Describe 'A workbook' {
    It 'gives problems and sources, also without -Path' {
        $file = "$PSScriptRoot/../MarkovPolytope.Formats.Tests/Samples/workbook-1.xlsx"
        (Find-MinCostChain $file -Sheet Plan -WarningAction Ignore).Policy.Action | Should -Be run, repair
        (New-AifvCode $file -Sheet Letters).Source.Symbols | Should -Be a, b, ','
        Assert-Error WrongKindOfFile '*no workbook*' { Import-MarkovProblem $Table -Sheet Plan }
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
