# What differs on Windows. Elsewhere, "build.ps1 Windows" runs these under Wine.
BeforeDiscovery {
    $Writers = 'Compress-AifvFile', 'Expand-AifvFile', 'Export-AifvCode', 'Export-MarkovProblem', 'Export-MarkovPicture'
}

BeforeAll { . "$PSScriptRoot/FileSetup.ps1" }

Describe 'On Windows' -Skip:(-not $IsWindows) {
    BeforeEach { Enter-NewFolder }

    AfterEach { Pop-Location }

    Context 'drive letters and backslashes' {
        It 'may be spelt as <Name>' -ForEach @(
            @{ Name = 'a full path'; Spell = { "$PWD\sub\$args" } }
            @{ Name = 'a full path with slashes'; Spell = { "$PWD\sub\$args".Replace('\', '/') } }
            @{ Name = 'a path from the root of the drive'; Spell = { "$PWD\sub\$args".Substring(2) } }
            @{ Name = 'a path from the location on a drive'; Spell = { "$($PWD.Drive.Name):sub\$args" } }
            @{ Name = 'a mixture'; Spell = { ".\sub/..\sub\\$args" } }
            @{ Name = 'an extended path'; Spell = { "\\?\$PWD\sub\$args" } }
        ) {
            $null = New-Item sub -ItemType Directory
            $Code | Export-AifvCode (& $Spell a.yaml)
            $null = Compress-AifvFile (& $Spell a.yaml)
            $null = Expand-AifvFile (& $Spell a.yaml.aifv) (& $Spell b.yaml)
            (Import-AifvCode (& $Spell b.yaml)).Equals($Code) | Should -BeTrue
            Get-Names sub | Should -Be 'a.yaml a.yaml.aifv b.yaml'
            Assert-Error DestinationIsSource '*' { Compress-AifvFile sub\a.yaml (& $Spell a.yaml) -Force }
        }

        It 'name a folder with a final backslash' {
            $null = New-Item sub -ItemType Directory
            (Compress-AifvFile in sub\).DestinationPath | Should -BeExactly "$PWD\sub\in.aifv"
            Assert-Error NotAFile '*none*' { Compress-AifvFile in none\ }
        }

        It 'give one error for a drive that does not exist' {
            $letter = 'Q'..'Y' | Where-Object { -not (Test-Path "${_}:") } | Select-Object -First 1
            Assert-Error PathNotFound "*${letter}:\x*" { Compress-AifvFile "${letter}:\x", in }
            Assert-Error PathNotFound "*${letter}:\x*" { Compress-AifvFile in "${letter}:\x" }
            'in.aifv' | Should -Exist
        }
    }

    Context 'letter case' {
        It 'does not hide that the destination is the source, spelt <_>' -ForEach 'IN', 'in.', 'in ' {
            Assert-Error DestinationIsSource '*' { Compress-AifvFile in $_ -Force }
            Get-Content in | Should -Be $Plain
        }

        It 'does not hide an existing file from <_>' -ForEach $Writers {
            Set-Content old 'keep'
            Assert-Error DestinationExists '*-Force*' { Write-With $_ OLD }
        }

        It 'does not let two inputs share one output' {
            Assert-Error DestinationExists '*earlier input*' {
                'in', 'packed' | Compress-AifvFile -DestinationPath { $_ -eq 'in' ? 'out' : 'OUT' } -Force
            }
            (Expand-AifvFile out back).OriginalSize | Should -Be $Plain.Length
        }

        It 'does not matter in an extension' {
            Rename-Item packed DATA.AIFV
            $null = Expand-AifvFile *.aifv
            Get-Names | Should -BeExactly 'DATA DATA.AIFV in'
            $Code | Export-AifvCode CODE.JSON
            (Get-Content code.json -Raw | ConvertFrom-Json).symbols.a | Should -Be 0.45
        }
    }

    Context 'reserved names' {
        It 'are not written by <_>' -ForEach $Writers {
            foreach ($name in 'NUL', 'nul', '\\.\NUL') { Assert-Error NotAFile '*device*' { Write-With $_ $name -Force } }
            Get-Names | Should -Be 'in packed'
        }

        # Windows 11 allows these as the names of files, and earlier versions take them for devices.
        It 'such as <_> give a real file or an error' -ForEach 'CON', 'com1', 'aux.txt', 'LPT1' {
            if ([IO.Path]::GetFullPath("$PWD\$_").StartsWith('\\.\')) {
                Assert-Error NotAFile '*device*' { Expand-AifvFile packed $_ -Force }
            }
            else { Get-Content (Expand-AifvFile packed $_).DestinationPath | Should -Be $Plain }
        }

        It 'with the character of <_> are refused' -ForEach 'a?', 'a*', 'a|b', 'a<b', 'a"b', '.\in:stream' {
            Assert-Error WriteFailed '*Windows allows none of*' { Expand-AifvFile packed $_ -Force }
            Get-Names | Should -Be 'in packed'
        }
    }

    Context 'a file that another program holds open' {
        It 'is left whole by <_>, with an error that says why' -ForEach $Writers {
            Set-Content held 'keep'
            foreach ($sharing in 'None', 'Read', 'ReadWrite') {
                $held = [IO.File]::Open("$PWD\held", 'Open', 'Read', $sharing)
                try { Assert-Error WriteFailed '*held*Another program has it open*' { Write-With $_ held -Force } }
                finally { $held.Dispose() }
            }
            Get-Content held | Should -Be 'keep'
            Get-Names | Should -Be 'held in packed'
        }

        It 'can be read while it is open for writing, as a spreadsheet holds it' {
            Copy-Item "$Examples/source.csv" .
            $held = [IO.File]::Open("$PWD\source.csv", 'Open', 'ReadWrite', 'Read')
            try {
                (New-AifvCode -Path source.csv).SymbolCount | Should -Be 4
                (Compress-AifvFile source.csv).OriginalSize | Should -Be $held.Length
            }
            finally { $held.Dispose() }
        }

        It 'costs one error if it is locked, and the rest go on' {
            $held = [IO.File]::Open("$PWD\in", 'Open', 'Read', 'None')
            try { Assert-Error ReadFailed "*\in'*Another program has it open*" { Compress-AifvFile in, packed } }
            finally { $held.Dispose() }
            Get-Names | Should -Be 'in packed packed.aifv'
        }
    }

    Context 'long paths' {
        It 'work beyond 260 characters, in <_>' -ForEach $Writers {
            $folder = [IO.Directory]::CreateDirectory("$PWD\$('a' * 150)\$('b' * 150)").FullName
            Write-With $_ "$folder\out"
            Write-With $_ "$folder\out" -Force
            (Compress-AifvFile "$folder\o*").OriginalSize | Should -BeGreaterThan 100
            Get-Names $folder | Should -Be 'out out.aifv'
        }

        It 'work up to a name of 255 characters, and a longer one is an error' {
            $name = 'n' * 255
            $null = Expand-AifvFile packed $name
            Assert-Error WriteFailed "*$name.aifv*" { Compress-AifvFile $name }
            Get-Names | Should -Be "in $name packed"
        }
    }

    Context 'permissions' {
        It 'keep a read-only source read-only, and let -Force replace such a file' {
            (Get-Item in).IsReadOnly = $true
            1, 2 | ForEach-Object { $null = Compress-AifvFile in -Force }
            (Get-Item in.aifv).IsReadOnly | Should -BeTrue
            Get-Names | Should -Be 'in in.aifv packed'
        }

        It 'give nobody access whom the source does not name' {
            $me = [Security.Principal.WindowsIdentity]::GetCurrent().User
            $private = [Security.AccessControl.FileSecurity]::new()
            $private.SetAccessRuleProtection($true, $false)
            $private.AddAccessRule([Security.AccessControl.FileSystemAccessRule]::new($me, 'FullControl', 'Allow'))
            [IO.FileSystemAclExtensions]::Create("$PWD\private", 'CreateNew', 'FullControl', 'None', 4096, 'None', $private).Dispose()
            $null = Compress-AifvFile private packed -Force
            $before, $after = 'private', 'packed' | ForEach-Object {
                $rules = [IO.FileSystemAclExtensions]::GetAccessControl([IO.FileInfo]"$PWD\$_").GetAccessRules($true, $true, $me.GetType())
                ($rules.IdentityReference.Value | Sort-Object -Unique) -join ' '
            }
            $after | Should -Be $before
            $after | Should -Not -Match 'S-1-1-0' -Because 'that is everyone'
        }
    }
}
