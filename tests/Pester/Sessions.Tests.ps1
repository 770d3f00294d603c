BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Code = New-AifvCode $Weights -TreeCount 2
    $Problem = Import-MarkovProblem "$Examples/machine.yaml"
}

Describe 'Objects in other sessions' {
    It 'work after Export-Clixml' {
        @{ Code = $Code; Problem = $Problem; Encoded = 'abcab' | ConvertTo-AifvEncoded $Code } | Export-Clixml "$TestDrive/all.xml"
        $copy = Import-Clixml "$TestDrive/all.xml"
        'dab' | ConvertTo-AifvEncoded $copy.Code | ConvertFrom-AifvEncoded | Should -Be 'dab'
        $copy.Encoded | ConvertFrom-AifvEncoded | Should -Be 'abcab'
        "$(($copy.Problem | Find-MinCostChain).ExactCost)" | Should -Be '5000/3'
        "$($copy.Code.ExactCost)" | Should -Be '313/180'
    }

    It 'work after the serializer of jobs and remoting' {
        $copy = [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize((New-MarkovProblem -Weight $Weights -TreeCount 2), 1))
        "$((Find-MinCostChain $copy).ExactCost)" | Should -Be '313/180'
    }

    It 'say when they cannot be rebuilt' {
        New-MarkovProblem -TypeCount 1 -Oracle { } | Export-Clixml "$TestDrive/oracle.xml"
        { Find-MinCostChain -Problem (Import-Clixml "$TestDrive/oracle.xml") } | Should -Throw '*script-block oracle*'
    }

    It 'share one code between threads' {
        $shared = Import-AifvCode "$Examples/code.yaml"
        $results = 1..8 | ForEach-Object -ThrottleLimit 4 -Parallel {
            Import-Module $using:Manifest
            $text = 'cbadab' * (500 * $_)
            ($text | ConvertTo-AifvEncoded $using:shared | ConvertFrom-AifvEncoded) -ceq $text -and -not ($using:shared).IsOptimal
        }
        $results | Should -Be (@($true) * 8)
    }

    It 'convert to JSON and CSV' {
        $json = $Code | ConvertTo-Json -Depth 4 -WarningAction SilentlyContinue | ConvertFrom-Json
        "$($json.HuffmanCost) $($json.Trees[0].Codewords[0].Symbol) $($json.ExactCost.Text)" | Should -Be '1.8 a 313/180'
        $rows = @($Code, (Find-MinCostChain $Problem), $Problem | ForEach-Object { $_ | ConvertTo-Csv })
        $rows -match 'System\.|MarkovPolytope\.|PortableForm' | Should -BeNullOrEmpty
        ($Code | ConvertTo-Csv | ConvertFrom-Csv).ExactCost | Should -Be '313/180'
    }

    It 'give the same results under <_>' -ForEach 'de-DE', 'tr-TR' {
        $before = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = $_
            "$((New-AifvCode @{ i = 0.45; b = '0.3'; c = 0.2d; d = '5%' } -TreeCount 2).ExactCost)" | Should -Be '313/180'
            (Import-MarkovProblem "$Examples/three-states.yaml" | Get-PolytopePoint -X '1.6', 4).X | Should -Be 1.6, 4
            $Code | Export-AifvCode "$TestDrive/$_.yaml"
        }
        finally { [cultureinfo]::CurrentCulture = $before }
        (Import-AifvCode "$TestDrive/$_.yaml").Equals($Code) | Should -BeTrue
    }
}
