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
