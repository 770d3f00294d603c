BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    # The main job in a new shell that knows only the given modules folder.
    function Invoke-MainJob([string] $ModulesPath) {
        Invoke-InNewShell @"
`$env:PSModulePath = '$ModulesPath' + [IO.Path]::PathSeparator + (Join-Path `$PSHOME Modules)
`$module = Import-Module MarkovPolytope -PassThru
`$module.ModuleBase.StartsWith('$ModulesPath')
`$code = New-AifvCode -Path (Join-Path `$module.ModuleBase module/examples/source.csv) -TreeCount 2
[string]`$code.ExactCost
'abcab' | ConvertTo-AifvEncoded `$code | ConvertFrom-AifvEncoded
'abcab' | ConvertTo-AifvEncoded (New-ParsingCode -Text abc -WordCount 8) | ConvertFrom-AifvEncoded
'abcab' | ConvertTo-AifvEncoded (New-ChannelCode -Text abc -LetterCost 1, 2) | ConvertFrom-AifvEncoded
[string](Find-MinCostChain (Join-Path `$module.ModuleBase module/examples/machine.csv)).ExactCost
(Get-Help New-AifvCode).Synopsis.StartsWith('Designs')
"@
    }
}

Describe 'The package' {
    It 'does the main job after it is saved from a folder repository' -Tag NeedsTools {
        $repository, $saved = 'repository', 'saved' | ForEach-Object { (New-Item -ItemType Directory (Join-Path $TestDrive $_)).FullName }
        $packages = Invoke-ChildShell '-NoProfile', '-File', "$Root/src/Build/New-Package.ps1", '-Destination', $repository
        $packages | Split-Path -Leaf | Sort-Object | Should -BeLike 'MarkovPolytope.*.nupkg'
        @($packages).Count | Should -Be 3
        foreach ($package in $packages -like '*nuget*MarkovPolytope.C*') {
            # A package's page shows its readme alone, so a relative link leads nowhere.
            $unpacked = Join-Path $TestDrive (Split-Path $package -LeafBase)
            [IO.Compression.ZipFile]::ExtractToDirectory($package, $unpacked)
            Get-Content "$unpacked/*.md" -Raw | Should -Not -Match '\]\((?!https://|#)'
        }
        $name = "Test$(New-Guid)"
        Register-PSResourceRepository $name $repository -Trusted
        try { Save-PSResource MarkovPolytope -Repository $name -Path $saved } finally { Unregister-PSResourceRepository $name }
        Invoke-MainJob $saved | Should -Be 'True', '313/180', 'abcab', 'abcab', 'abcab', '5000/3', 'True'
    }

    It 'does the main job after it is installed' {
        $modules = Join-Path $TestDrive 'modules'
        $null = Invoke-ChildShell '-NoProfile', '-File', "$Root/src/Build/Install-ForUser.ps1", '-ModulesPath', $modules
        Invoke-MainJob $modules | Should -Be 'True', '313/180', 'abcab', 'abcab', 'abcab', '5000/3', 'True'
    }

    It 'has a manifest that names every cmdlet and the version of the assemblies' {
        $data = Import-PowerShellDataFile $Manifest
        $assembly = [MarkovPolytope.Cmdlets.AifvFileResult].Assembly
        $data.CmdletsToExport | Should -Be ($assembly.GetExportedTypes().GetCustomAttributes([Management.Automation.CmdletAttribute], $false).ForEach({ "$($_.VerbName)-$($_.NounName)" }) | Sort-Object)
        $data.ModuleVersion | Should -Be $assembly.GetName().Version.ToString(3)
    }

    It 'has a notice for every library that it ships' {
        $notices = Get-Content "$Root/module/THIRD-PARTY-NOTICES.txt" -Raw
        $libraries = (Get-ChildItem "$Root/module/bin" -Name) -like 'MarkovPolytope.Private.*.dll' -replace '^MarkovPolytope\.Private\.'
        [regex]::Matches($notices, '(?m)^\S+\.dll').Value | Sort-Object | Should -Be ($libraries | Sort-Object)
    }
}

Describe 'The demo' {
    It 'round-trips the README' {
        Invoke-ChildShell '-NoProfile', '-File', "$Root/src/Build/Show-Demo.ps1", '-Path', "$Root/README.md" | Select-Object -Last 1 | Should -Be 'The decoded bytes equal the file.'
    }
}
