@{
    RootModule           = 'module/bin/MarkovPolytope.Cmdlets.dll'
    ModuleVersion        = '1.2.0'
    GUID                 = '6d0f3f0e-5b0a-4f0c-9a57-2c7b8e41d9a3'
    Author               = 'MarkovPolytope contributors'
    Copyright            = '(c) MarkovPolytope contributors'
    Description          = 'Solves Markov decision problems, designs provably optimal lossless codes (AIFV, parsing and channel codes), and compresses files.'
    PowerShellVersion    = '7.4'
    CompatiblePSEditions = @('Core')
    # The type data names classes of this assembly. In a folder such as v[1], PowerShell does not load it in time unasked.
    RequiredAssemblies   = @('module/bin/MarkovPolytope.Cmdlets.dll')
    # The build gathers these two from module/types and module/views.
    TypesToProcess       = @('module/bin/MarkovPolytope.Types.ps1xml')
    FormatsToProcess     = @('module/bin/MarkovPolytope.Format.ps1xml')
    CmdletsToExport      = @(
        'Compress-AifvFile'
        'ConvertFrom-AifvEncoded'
        'ConvertTo-AifvEncoded'
        'Expand-AifvFile'
        'Export-AifvCode'
        'Export-AifvFrame'
        'Export-MarkovPicture'
        'Export-MarkovProblem'
        'Export-MarkovProof'
        'Find-MinCostChain'
        'Get-MarkovDistribution'
        'Get-MarkovPath'
        'Get-PolytopePoint'
        'Import-AifvCode'
        'Import-AifvFrame'
        'Import-MarkovProblem'
        'Measure-AifvCode'
        'Measure-MarkovChain'
        'New-AifvCode'
        'New-Channel'
        'New-ChannelCode'
        'New-ContextCode'
        'New-MarkovProblem'
        'New-ParsingCode'
        'Show-AifvTree'
        'Test-MarkovProof'
        'Test-SeparationOracle'
    )
    FunctionsToExport    = @()
    AliasesToExport      = @('New-AivfCode')
    VariablesToExport    = @()
    PrivateData          = @{
        PSData = @{
            Tags = @(
                'MDP', 'MarkovDecisionProcess', 'MarkovChain', 'Optimization'
                'AIFV', 'Huffman', 'AIVF', 'Tunstall', 'ParsingCode', 'ChannelCode', 'ConstrainedCoding'
                'EntropyCoding', 'Compression'
                'PSEdition_Core', 'Windows', 'Linux', 'MacOS'
            )
        }
    }
}
