BeforeAll {
    . "$PSScriptRoot/FileSetup.ps1"

    # Sends a file through the FIFO in the background.
    function Send-ToPipe([string] $File) { sh -c "exec >/dev/null 2>&1; cat $File >pipe &" }
}

Describe 'A FIFO as the source' -Skip:$IsWindows {
    BeforeEach {
        Enter-NewFolder
        mkfifo pipe
    }

    AfterEach { Pop-Location }

    It 'gives the sizes that a file gives, in <Command>' -ForEach @(
        @{ Command = 'Compress-AifvFile'; Source = 'in'; Expected = 'packed' }
        @{ Command = 'Expand-AifvFile'; Source = 'packed'; Expected = 'in' }
    ) {
        Send-ToPipe $Source
        $result = & $Command pipe out
        $result.OriginalSize, $result.CompressedSize | Should -Be 6000, (Get-Item packed).Length
        $result.Ratio | Should -Be ((Get-Item packed).Length / 6000)
        (Get-FileHash out).Hash | Should -Be (Get-FileHash $Expected).Hash
    }

    It 'can hold a code or a sample' {
        $Code | Export-AifvCode code.yaml
        Send-ToPipe code.yaml
        (Import-AifvCode pipe).Equals($Code) | Should -BeTrue
        Send-ToPipe in
        (New-AifvCode -SamplePath pipe).SymbolCount | Should -Be 6
    }

    It 'does not keep Ctrl+C waiting for a writer that is <_>' -ForEach 'absent', 'silent' {
        $writer = if ($_ -eq 'silent') { [IO.File]::Open("$PWD/pipe", 'Open', 'ReadWrite', 'ReadWrite') }
        try { $run = Stop-AtFirstProgress { Compress-AifvFile $args[0] } "$PWD/pipe" }
        finally { if ($writer) { $writer.Dispose() } }
        "$($run.State) $($run.Errors) $($run.Progress.StatusDescription)" | Should -Be 'Stopped 0 0 MB'
        Get-Names | Should -Be 'in packed pipe'
    }
}
