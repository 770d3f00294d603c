BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Paper = Import-AifvCode "$Examples/code.yaml"
}

Describe 'ConvertTo-AifvEncoded and ConvertFrom-AifvEncoded' {
    It "give the paper's bits" {
        ('cbab' | ConvertTo-AifvEncoded $Paper).Bits | Should -Be '0001010'
        ConvertFrom-AifvEncoded -Code $Paper -SymbolCount 4 -Bits 0001010 | Should -BeExactly 'cbab'
        ConvertFrom-AifvEncoded -Code $Paper -SymbolCount 4 -Bytes 0b00010101 | Should -BeExactly 'cbab'
    }

    It 'take each string as a message' {
        'cb', '', 'cba' | ConvertTo-AifvEncoded $Paper | ConvertFrom-AifvEncoded | Should -BeExactly 'cb', '', 'cba'
    }

    It 'gather characters, the halves of an emoji included' {
        'aA😀'.ToCharArray() | ConvertTo-AifvEncoded (New-AifvCode -Text 'aA😀') | ConvertFrom-AifvEncoded | Should -BeExactly 'aA😀'
    }

    It 'gather bytes, and return one array' {
        $bytes = [byte[]](0..255)
        $code = $bytes | Group-Object | New-AifvCode
        foreach ($encoded in ($bytes | ConvertTo-AifvEncoded $code), (ConvertTo-AifvEncoded $code -InputObject $bytes), (0..255 | ConvertTo-AifvEncoded $code)) {
            $output = @($encoded | ConvertFrom-AifvEncoded)
            $output.Count | Should -Be 1
            $output[0] -is [byte[]] | Should -BeTrue
            $output[0] | Should -Be $bytes
        }
        (@() | ConvertTo-AifvEncoded $code | ConvertFrom-AifvEncoded).Length | Should -Be 0
    }

    It 'gather tokens' {
        'to', 'be', 'to' | ConvertTo-AifvEncoded (New-AifvCode @{ to = 2; be = 1 }) | ConvertFrom-AifvEncoded | Should -Be 'to', 'be', 'to'
        ConvertTo-AifvEncoded (New-AifvCode 3, 2, 1) 2, 0 | ConvertFrom-AifvEncoded | Should -Be '2', '0'
    }

    It 'go on after a bad message' {
        $output = 'ab', 'abX', 'ba' | ConvertTo-AifvEncoded $Paper -ErrorVariable errors -ErrorAction SilentlyContinue
        $output | ConvertFrom-AifvEncoded | Should -Be 'ab', 'ba'
        "$($errors[0].CategoryInfo.Category) $($errors[0].TargetObject)" | Should -Be 'InvalidData abX'
    }

    It 'report <Id>' -ForEach @(
        @{ Id = 'SymbolWithoutCodeword'; Like = "*'X'*position 2*"; Action = { 'abX' | ConvertTo-AifvEncoded $Paper } }
        @{ Id = 'SymbolKindMismatch'; Like = '*Byte*'; Action = { 'a' | ConvertTo-AifvEncoded (New-AifvCode @{ [byte]97 = 1 }) } }
        @{ Id = 'BitsRunOut'; Like = '*of 9 symbols*'; Action = { ConvertFrom-AifvEncoded -Code $Paper -SymbolCount 9 -Bits 0001010 } }
        @{ Id = 'BitsLeftOver'; Like = '3 bits*'; Action = { ConvertFrom-AifvEncoded -Code $Paper -SymbolCount 2 -Bits 0001010 } }
    ) {
        Assert-Error $Id $Like $Action
    }
}
