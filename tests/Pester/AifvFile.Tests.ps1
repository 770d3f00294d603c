BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'Compress-AifvFile and Expand-AifvFile' {
    BeforeEach {
        Push-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)")
        Set-Content plain.txt ('abracadabra ' * 5000) -NoNewline
        Set-Content keep.txt 'keep'
    }

    AfterEach { Pop-Location }

    It 'round-trip at the level <_>' -ForEach Fastest, Optimal, SmallestSize, NoCompression {
        $packed = Compress-AifvFile plain.txt -CompressionLevel $_
        $unpacked = Expand-AifvFile plain.txt.aifv back.txt
        (Get-FileHash back.txt).Hash | Should -Be (Get-FileHash plain.txt).Hash
        foreach ($result in $packed, $unpacked) {
            $result.OriginalSize | Should -Be 60000
            $result.CompressedSize | Should -Be (Get-Item plain.txt.aifv).Length
            $result.BitsPerSymbol | Should -Be (8 * ($result.CompressedSize / 60000))
        }
    }

    It 'round-trip an empty file into a folder' {
        $null = New-Item empty, out/x -Force
        (Get-Item empty | Compress-AifvFile).BitsPerSymbol | Should -BeNullOrEmpty
        $null = Expand-AifvFile *.aifv out
        (Get-Item out/empty).Length | Should -Be 0
    }

    It 'use a given code' {
        $code = New-AifvCode -SamplePath plain.txt -TreeCount 1
        (Compress-AifvFile plain.txt -Code $code).CompressedSize - $code.Cost * 60000 / 8 | Should -BeIn (0..50)
        Assert-Error SymbolWithoutCodeword '*keep.txt*byte 107*position 0*' { Compress-AifvFile keep.txt -Code $code }
        'keep.txt.aifv' | Should -Not -Exist
    }

    It 'leave everything as it was after <Id>' -ForEach @(
        @{ Id = 'TruncatedFile'; Change = { $args[0][0..99] } }
        @{ Id = 'CorruptFile'; Change = { $args[0][-7] = $args[0][-7] -bxor 1; $args[0] } }
        @{ Id = 'NewerFormat'; Change = { $args[0][4] = 3; $args[0] } }
        @{ Id = 'NotAnAifvFile'; Change = { 1..50 } }
    ) {
        $file = (Compress-AifvFile plain.txt).DestinationPath
        [IO.File]::WriteAllBytes($file, [byte[]](& $Change ([IO.File]::ReadAllBytes($file))))
        Assert-Error $Id '*plain.txt.aifv*' { Expand-AifvFile $file keep.txt -Force }
        Get-Content keep.txt | Should -Be 'keep'
        (Get-ChildItem -Force).Count | Should -Be 3
    }

    It 'leave no partial file after Ctrl+C' {
        $stream = [IO.File]::Create("$PWD/long")
        $noise = [byte[]]::new(1MB)
        [Random]::new(1).NextBytes($noise)
        1..64 | ForEach-Object { $stream.Write($noise, 0, 2KB); $stream.Write([byte[]]::new(6KB), 0, 6KB) }
        $stream.SetLength(1GB)
        $stream.Dispose()
        $run = Stop-AtFirstProgress { Compress-AifvFile $args[0] $args[1] -Force -CompressionLevel SmallestSize } "$PWD/long", "$PWD/keep.txt"
        $run.State | Should -Be Stopped
        Get-Content keep.txt | Should -Be 'keep'
        (Get-ChildItem -Force).Count | Should -Be 3
    }

    It 'refuse the source as the destination, and an existing destination without -Force' {
        Assert-Error DestinationIsSource '*plain.txt*' { Compress-AifvFile plain.txt ./x/../plain.txt -Force }
        Assert-Error DestinationExists '*-Force*' { Compress-AifvFile plain.txt keep.txt }
        Assert-Error DestinationExists '*earlier input*' { Compress-AifvFile *.txt one.aifv -Force }
    }

    It 'see through links, keep a private file private, and spare a pipe' -Skip:$IsWindows {
        $null = New-Item -ItemType SymbolicLink here -Target $PWD.Path
        Assert-Error DestinationIsSource '*' { Compress-AifvFile plain.txt here/plain.txt -Force }
        Remove-Item here
        [IO.File]::SetUnixFileMode("$PWD/plain.txt", 'UserRead, UserWrite')
        [IO.File]::GetUnixFileMode((Compress-AifvFile plain.txt).DestinationPath) | Should -Be 'UserWrite, UserRead'
        mkfifo pipe
        Assert-Error NotAFile '*device*' { Compress-AifvFile plain.txt pipe -Force }
    }
}
