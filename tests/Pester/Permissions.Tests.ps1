BeforeDiscovery {
    $IsRoot = $IsLinux -and (id -u) -eq 0
    $Directions = @{ Command = 'Compress-AifvFile'; Source = 'in' }, @{ Command = 'Expand-AifvFile'; Source = 'packed' }
}

BeforeAll { . "$PSScriptRoot/FileSetup.ps1" }

Describe 'The output of <Command>' -ForEach $Directions {
    BeforeEach { Enter-NewFolder }

    AfterEach { Pop-Location }

    It 'has the modification time of the source' {
        $time = [datetime]::new(2001, 2, 3, 4, 5, 6, 700, [DateTimeKind]::Utc)
        (Get-Item $Source).LastWriteTimeUtc = $time
        Write-With $Command out
        (Get-Item out).LastWriteTimeUtc | Should -Be $time
    }

    It 'has mode <Expected> from a source of mode <Mode>, whatever it replaces' -Skip:(-not $IsLinux) -ForEach @(
        @{ Mode = 600; Expected = 600 }
        @{ Mode = 666; Expected = 666 }
        @{ Mode = 400; Expected = 400 }
        @{ Mode = 6755; Expected = 755 }
    ) {
        Set-Content old 'old'
        chmod 644 old
        chmod $Mode $Source
        Write-With $Command old -Force
        Write-With $Command new
        stat -c %a old new | Should -Be $Expected, $Expected
    }

    It 'has the group and the owner of the source' -Skip:(-not $IsRoot) {
        chown 1234:4321 $Source
        chmod 640 $Source
        Write-With $Command out
        stat -c '%a %u %g' out | Should -Be '640 1234 4321'
    }

    It 'is private while it is written' -Skip:(-not $IsLinux) {
        mkfifo -m 640 pipe
        $pipe = [IO.File]::Open("$PWD/pipe", 'Open', 'ReadWrite', 'ReadWrite')
        $shell = [powershell]::Create().AddCommand('Import-Module').AddArgument($Manifest).AddStatement()
        $run = $shell.AddCommand($Command).AddArgument("$PWD/pipe").AddArgument("$PWD/out").BeginInvoke()
        try {
            while (-not $run.IsCompleted -and -not ($partial = Get-Item .*.partial -Force)) { Start-Sleep -Milliseconds 10 }
            stat -c %a $partial | Should -Be 600
            $pipe.Write([IO.File]::ReadAllBytes("$PWD/$Source"))
        }
        finally { $pipe.Dispose() }
        $null = $shell.EndInvoke($run)
        stat -c %a out | Should -Be 640
    }
}

Describe 'Permissions on Linux' -Skip:(-not $IsLinux) {
    BeforeEach { Enter-NewFolder }

    AfterEach { Pop-Location }

    It 'give nothing to a group that cannot be kept' -Skip:(-not $IsRoot -or -not (Get-Command setpriv -ErrorAction Ignore)) {
        # Under 604 the group is shut out, and its members must not get in as others.
        foreach ($mode in 640, 664, 604) { Copy-Item in $mode; chgrp 4321 $mode; chmod $mode $mode }
        $script = "Import-Module '$Manifest'; Compress-AifvFile 640, 664, 604"
        $null = setpriv --bounding-set -chown --inh-caps -chown dotnet "$PSHOME/pwsh.dll" -NoProfile -Command $script
        stat -c '%a %g' 640.aifv 664.aifv 604.aifv | Should -Be '600 0', '604 0', '600 0'
    }

    It 'take the access list of the source, not that of the folder' -Skip:(-not (Get-Command setfacl -ErrorAction Ignore)) {
        chmod 640 in packed
        setfacl -m u:1234:r packed
        mkdir open
        setfacl -d -m u:4321:rw open
        Write-With Compress-AifvFile open/in
        Write-With Expand-AifvFile open/packed
        getfacl -cn open/in open/packed | Should -Be (getfacl -cn in packed)
    }

    It 'of a file that <_> replaces stay as they were' -ForEach 'Export-AifvCode', 'Export-MarkovProblem', 'Export-MarkovPicture' {
        Set-Content old 'old'
        chmod 660 old
        if ((id -u) -eq 0) { chown 1234:4321 old }
        $before = stat -c '%a %u %g' old
        Write-With $_ old -Force
        stat -c '%a %u %g' old | Should -Be $before
    }
}
