@{
    RootModule           = 'module/bin/MarkovPolytope.Cmdlets.dll'
    ModuleVersion        = '1.0.0'
    GUID                 = '6d0f3f0e-5b0a-4f0c-9a57-2c7b8e41d9a3'
    Author               = 'MarkovPolytope contributors'
    Copyright            = '(c) MarkovPolytope contributors'
    Description          = 'Minimum-cost Markov chains and provably optimal binary AIFV-m codes.'
    PowerShellVersion    = '7.4'
    CompatiblePSEditions = @('Core')
    TypesToProcess       = @('module/Types.ps1xml')
    FormatsToProcess     = @(
        'module/views/Aifv.Format.ps1xml'
        'module/views/Chains.Format.ps1xml'
        'module/views/Compression.Format.ps1xml'
    )
    CmdletsToExport      = @(
        'Compress-AifvFile'
        'ConvertFrom-AifvEncoded'
        'ConvertTo-AifvEncoded'
        'Expand-AifvFile'
        'Export-AifvCode'
        'Export-MarkovPicture'
        'Export-MarkovProblem'
        'Find-MinCostChain'
        'Get-PolytopePoint'
        'Import-AifvCode'
        'Import-MarkovProblem'
        'Measure-MarkovChain'
        'New-AifvCode'
        'New-MarkovProblem'
        'Show-AifvTree'
        'Test-SeparationOracle'
    )
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    PrivateData          = @{
        PSData = @{
            Tags = @('AIFV', 'Huffman', 'EntropyCoding', 'Compression', 'MarkovChain', 'MDP', 'PSEdition_Core', 'Windows', 'Linux', 'MacOS')
        }
    }
}
