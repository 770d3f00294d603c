BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'A link on Windows' {
    # Mounting a volume needs Windows and an administrator, so the rule is given the targets as .NET reports them.
    It 'to <Target> is followed as <Expected>' -ForEach @(
        @{ Target = 'Volume{26a21bda-a627-11d7-9931-806e6f6e6963}\'; IsFolder = $true; Expected = $null }
        @{ Target = 'Volume{26A21BDA-A627-11D7-9931-806E6F6E6963}\data'; IsFolder = $true; Expected = $null }
        @{ Target = 'GLOBALROOT\Device\HarddiskVolumeShadowCopy3\'; IsFolder = $true; Expected = $null }
        @{ Target = 'Volume{26a21bda-a627-11d7-9931-806e6f6e6963}\a.csv'; IsFolder = $false; Expected = '\\?\Volume{26a21bda-a627-11d7-9931-806e6f6e6963}\a.csv' }
        @{ Target = 'Volume{2}\a.csv'; IsFolder = $false; Expected = 'Volume{2}\a.csv' }
        @{ Target = 'D:\data'; IsFolder = $true; Expected = 'D:\data' }
    ) {
        $links = [MarkovPolytope.Cmdlets.AifvFileResult].Assembly.GetType('MarkovPolytope.Cmdlets.Disk.Links')
        $links.GetMethod('OnWindows', [Reflection.BindingFlags]'NonPublic, Static').Invoke($null, @($Target, $IsFolder)) | Should -BeExactly $Expected
    }
}
