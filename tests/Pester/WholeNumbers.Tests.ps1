BeforeDiscovery {
    $wholeTypes = [sbyte], [byte], [short], [ushort], [int], [uint], [long], [ulong], [bigint]
    $WholeParameters = foreach ($cmdlet in (Import-Module "$PSScriptRoot/../../MarkovPolytope.psd1" -PassThru).ExportedCmdlets.Values) {
        foreach ($parameter in $cmdlet.Parameters.Values | Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters)) {
            $type = $parameter.ParameterType.GetElementType() ?? $parameter.ParameterType
            if (([Nullable]::GetUnderlyingType($type) ?? $type) -in $wholeTypes) {
                @{ Command = $cmdlet.Name; Name = $parameter.Name; IsList = $parameter.ParameterType.IsArray }
            }
        }
    }
}

BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'A whole-number parameter' {
    It 'refuses a fraction: <Command> -<Name>' -ForEach $WholeParameters {
        foreach ($value in 2.5, '2.5') {
            $arguments = @{ $Name = $IsList ? (1, $value) : $value }
            { & $Command @arguments } | Should -Throw "*'$Name'*2.5*is not a whole number*"
        }
    }

    It 'refuses <_>' -ForEach 2.5d, ([float]1.5), 2.0000000000000004, '25e-1', '5/2', '250%', '1,000.5', '0.002KB', '2.00000000000000000001' {
        { Compress-AifvFile $Manifest "$TestDrive/never" -TreeCount $_ } | Should -Throw '*is not a whole number*'
    }

    It 'takes <_>' -ForEach 2, 2.0, 2d, '2', ' 2.0 ', '0x2', '20e-1', ([bigint]2) {
        Compress-AifvFile $Manifest "$TestDrive/given" -TreeCount $_ -Force
        Compress-AifvFile $Manifest "$TestDrive/two" -TreeCount 2 -Force
        (Get-FileHash "$TestDrive/given").Hash | Should -Be (Get-FileHash "$TestDrive/two").Hash
    }
}
