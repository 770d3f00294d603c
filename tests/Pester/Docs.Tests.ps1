BeforeDiscovery {
    $root = [IO.Path]::GetFullPath("$PSScriptRoot/../..")
    $Pages = @(Get-Item "$root/README.md") + @(Get-ChildItem "$root/docs" -Recurse -Filter *.md) |
        ForEach-Object { @{ Name = [IO.Path]::GetRelativePath($root, $_); Folder = $_.DirectoryName; Text = (Get-Content -LiteralPath $_ -Raw).ReplaceLineEndings("`n") } }
    $Cmdlets = (Import-PowerShellDataFile "$root/MarkovPolytope.psd1").CmdletsToExport
}

BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'The docs' {
    It 'run every example of <Name>, with the results that follow "# →"' -ForEach ($Pages | Where-Object Text -Match '```powershell') {
        $script = [regex]::Matches($Text, '(?s)```powershell\n(.+?)```').ForEach({ $_.Groups[1].Value }) -join "`n"
        $script = $script -replace '(?m)^(.+?) +# → (.+)$', '(($1) -join " ") | Should -BeExactly ''$2''' -replace '(?m)^Import-Module .*' -replace 'module/examples/'
        Push-Location (Copy-Item $Examples "$TestDrive/$(New-Guid)" -Recurse -PassThru)[0]
        try {
            $ErrorActionPreference = 'Stop'
            @(& ([scriptblock]::Create($script)) 2>&1 | Where-Object { $_ -is [Management.Automation.ErrorRecord] }) | Should -BeNullOrEmpty
        }
        finally { Pop-Location }
    }

    It 'link only to files that exist, in <Name>' -ForEach ($Pages | Where-Object Text -Match '\]\(') {
        [regex]::Matches($Text, '\]\((?!https?:)([^)#]+)').ForEach({ Join-Path $Folder $_.Groups[1].Value }) | Should -Exist
    }

    It 'name only source files that exist' {
        $names = (Get-ChildItem "$Root/src", "$Root/tests" -Recurse -Filter *.cs).Name
        $named = Get-ChildItem "$Root/docs" -Filter *.md | Select-String '\w+\.cs\b' -AllMatches | ForEach-Object { $_.Matches.Value }
        $named | Should -Not -BeNullOrEmpty
        $named | Where-Object { $_ -notin $names } | Should -BeNullOrEmpty
    }
}

Describe 'Get-Help' {
    It 'describes <_>, each of its parameters, and an example' -ForEach $Cmdlets {
        $help, $cmdlet = (Get-Help $_ -Full), (Get-Command $_)
        $help.Description.Text | Should -Not -BeNullOrEmpty
        $help.Examples.Example.Code | Should -Not -BeNullOrEmpty
        $cmdlet.OutputType | Should -Not -BeNullOrEmpty
        ($help.Parameters.Parameter | Where-Object { $_.Description.Text }).Name | Sort-Object |
            Should -Be ($cmdlet.Parameters.Keys | Where-Object { $_ -notin [Management.Automation.Cmdlet]::CommonParameters } | Sort-Object)
    }

    It 'has about_MarkovPolytope' {
        Get-Help about_MarkovPolytope | Out-String | Should -BeLike '*THE POLYTOPE AND THE PROOF*'
    }

    It 'completes the methods' {
        (TabExpansion2 'Find-MinCostChain -Method ').CompletionMatches.CompletionText | Sort-Object | Should -Be Auto, BinarySearch, Ellipsoid, Exhaustive, Iterative
    }
}
