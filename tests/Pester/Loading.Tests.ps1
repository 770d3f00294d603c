BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    # It uses each of our libraries, our types by name, and the type data.
    $OurWork = @"
`$problem = Import-MarkovProblem '$Examples/three-states.yaml'
`$solution = Find-MinCostChain `$problem -Method Ellipsoid
`$code = New-AifvCode -Path '$Examples/source.csv' -TreeCount 2
`$problem | Export-MarkovPicture (New-TemporaryFile) -Force -PassThru | Remove-Item
"`$(`$solution.IsOptimal) `$(`$code.ExactCost) `$(`$code -is [MarkovPolytope.Aifv.AifvCode]) `$([bool]`$code.PortableForm)"
"@
    $OurResult = 'True 313/180 True True'
}

Describe 'Import-Module' {
    It 'works beside other versions of our libraries that are loaded <_>, and again with -Force' -ForEach 'first', 'last' -Tag ChildShell {
        $others = @"
Add-Type -Path '$(Get-DownloadedPackage YamlDotNet)/lib/netstandard2.1/YamlDotNet.dll'
Add-Type -Path '$(Get-DownloadedPackage MathNet.Numerics)/lib/netstandard2.0/MathNet.Numerics.dll'
Add-Type -Path '$(Get-DownloadedPackage Fractions)/lib/netstandard2.1/Fractions.dll'
`$versions = [YamlDotNet.Core.Parser], [MathNet.Numerics.Control], [Fractions.Fraction] | ForEach-Object { `$_.Assembly.GetName().Version.Major }
"`$versions `$([YamlDotNet.Serialization.Deserializer]::new().Deserialize[string]('x')) `$([MathNet.Numerics.SpecialFunctions]::Factorial(4)) `$([Fractions.Fraction]::new(2, 4))"
"@
        $ours = "Import-Module '$Manifest' -Force`n$OurWork"
        $steps = $_ -eq 'first' ? $others, $ours, $ours : $ours, $others, $ours
        Invoke-InNewShell ($steps -join "`n") | Sort-Object | Should -Be '13 4 7 x 24 1/2', $OurResult, $OurResult
    }

    It 'brings no assembly or public type that another module could have too' {
        $files = Get-ChildItem -LiteralPath "$Root/module/bin" -Recurse -Filter *.dll
        $files.Count | Should -BeGreaterThan 3
        foreach ($assembly in $files.ForEach({ [Reflection.Assembly]::LoadFrom($_.FullName) })) {
            $assembly.GetName().Name | Should -BeLike 'MarkovPolytope.*'
            $assembly.GetExportedTypes().FullName | Where-Object { $_ -and $_ -notlike 'MarkovPolytope.*' } | Should -BeNullOrEmpty
            @($assembly.GetReferencedAssemblies().Name) -notmatch '^(MarkovPolytope\.|System\b|Microsoft\.Win32\.|netstandard$)' | Should -BeNullOrEmpty
        }
    }

    It 'works in a folder such as v[1], and lets Add-Type compile against the core' -Tag ChildShell {
        Copy-Module "$TestDrive/v[1]/é x"
        Invoke-InNewShell @"
Import-Module '$TestDrive/v[1]/é x/MarkovPolytope.psd1'
$OurWork
(`$code | Out-String) -match 'HuffmanCost +Entropy'
Add-Type 'public static class Mine { public static double CostOf(MarkovPolytope.Aifv.AifvCode code) => code.Cost; }' -IgnoreWarnings -WarningAction Ignore -ReferencedAssemblies ([MarkovPolytope.Fraction].Assembly.Location)
[Mine]::CostOf(`$code) -eq `$code.Cost
"@ | Should -Be $OurResult, 'True', 'True'
    }
}
