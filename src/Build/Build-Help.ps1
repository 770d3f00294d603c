# Builds what Get-Help shows from docs/cmdlets and docs/concepts.md. Syntax and types come from the cmdlets themselves.
$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot 'Common.ps1')
$module = Import-Module (Get-ProjectPath 'MarkovPolytope.psd1') -PassThru

function ConvertTo-PlainText([string] $Markdown) {
    $Markdown -replace '\[([^\]]+)\]\((?:\.\./)?([^)#]+)[^)]*\)', '$1 (docs/$2)' -replace '`|\*\*'
}

function New-Element([string] $Name, [string] $Text) { "<$Name>$([Security.SecurityElement]::Escape($Text))</$Name>" }

function New-Paragraphs([string] $Markdown) {
    -join ($Markdown.Trim() -split '\n\n').ForEach({ New-Element 'maml:para' (ConvertTo-PlainText ($_ -replace '\n(?!- )', ' ')) })
}

# Reads lines of the form "- `-Name`: what it does".
function Read-ParameterTexts([string] $Markdown) {
    $texts = @{}
    [regex]::Matches($Markdown, '(?m)^- `-(\w+)`: (.+(?:\n  .+)*)').ForEach({ $texts[$_.Groups[1].Value] = $_.Groups[2].Value -replace '\n +', ' ' })
    $texts
}

function New-Parameter([Management.Automation.CommandParameterInfo] $Parameter, [string] $Text) {
    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    $binding = @(if ($Parameter.ValueFromPipeline) { 'ByValue' }; if ($Parameter.ValueFromPipelineByPropertyName) { 'ByPropertyName' }) -join ', '
    $attributes = [ordered]@{
        required      = "$($Parameter.IsMandatory)".ToLowerInvariant()
        globbing      = "$([bool]($Parameter.Attributes | Where-Object { $_ -is [SupportsWildcards] }))".ToLowerInvariant()
        pipelineInput = $binding ? "true ($binding)" : 'false'
        position      = $Parameter.Position -ge 0 ? $Parameter.Position : 'named'
        aliases       = $Parameter.Aliases ? $Parameter.Aliases -join ', ' : 'none'
    }
    "<command:parameter $($attributes.GetEnumerator().ForEach({ '{0}="{1}"' -f $_.Key, $_.Value }))>"
    New-Element 'maml:name' $Parameter.Name
    "<maml:description>$(New-Paragraphs $Text)</maml:description>"
    if ($type -ne [switch]) { "<command:parameterValue required=`"true`">$($type.Name)</command:parameterValue>" }
    "<dev:type>$(New-Element 'maml:name' $type.Name)</dev:type></command:parameter>"
}

function New-Example([int] $Number, [string] $Text, [string] $Code) {
    '<command:example>'
    New-Element 'maml:title' "--- Example $Number ---"
    New-Element 'dev:code' $Code.Trim()
    "<dev:remarks>$(New-Paragraphs $Text)</dev:remarks></command:example>"
}

function New-Command([Management.Automation.CmdletInfo] $Cmdlet, [hashtable] $SharedTexts) {
    $page = (Get-Content -LiteralPath (Get-ProjectPath "docs/cmdlets/$Cmdlet.md") -Raw).ReplaceLineEndings("`n")
    $introduction, $parameterSection, $exampleSection = $page -split '\n## .+\n'
    $null, $synopsis, $description = $introduction.Trim() -split '\n\n', 3
    $texts = Read-ParameterTexts $parameterSection
    $isOwn = { $_.Name -notin [Management.Automation.Cmdlet]::CommonParameters }
    $describe = { New-Parameter $_ ($texts[$_.Name] ?? $SharedTexts[$_.Name] ?? $(throw "docs/cmdlets/$Cmdlet.md does not describe -$($_.Name).")) }

    '<command:command xmlns:maml="http://schemas.microsoft.com/maml/2004/10" xmlns:command="http://schemas.microsoft.com/maml/dev/command/2004/10" xmlns:dev="http://schemas.microsoft.com/maml/dev/2004/10">'
    "<command:details><command:name>$Cmdlet</command:name><command:verb>$($Cmdlet.Verb)</command:verb><command:noun>$($Cmdlet.Noun)</command:noun>"
    "<maml:description>$(New-Paragraphs $synopsis)</maml:description></command:details>"
    "<maml:description>$(New-Paragraphs $description)</maml:description><command:syntax>"
    foreach ($set in $Cmdlet.ParameterSets) {
        "<command:syntaxItem><maml:name>$Cmdlet</maml:name>"
        $set.Parameters | Where-Object $isOwn | Sort-Object -Stable { $_.Position -ge 0 ? $_.Position : 100 - $_.IsMandatory } | ForEach-Object $describe
        '</command:syntaxItem>'
    }
    '</command:syntax><command:parameters>'
    $Cmdlet.ParameterSets.Parameters | Where-Object $isOwn | Sort-Object Name -Unique | ForEach-Object $describe
    '</command:parameters><command:inputTypes>'
    ($Cmdlet.ParameterSets.Parameters | Where-Object ValueFromPipeline).ParameterType.FullName | Sort-Object -Unique |
        ForEach-Object { "<command:inputType><dev:type>$(New-Element 'maml:name' $_)</dev:type></command:inputType>" }
    '</command:inputTypes><command:returnValues>'
    $Cmdlet.OutputType.ForEach({ "<command:returnValue><dev:type>$(New-Element 'maml:name' $_.Name)</dev:type></command:returnValue>" })
    '</command:returnValues><command:examples>'
    $number = 0
    [regex]::Matches($exampleSection, '(?s)(.+?)```powershell\n(.+?)```').ForEach({ New-Example (++$number) $_.Groups[1].Value $_.Groups[2].Value })
    '</command:examples></command:command>'
}

$sharedTexts = Read-ParameterTexts (Get-Content -LiteralPath (Get-ProjectPath 'docs/cmdlets/README.md') -Raw).ReplaceLineEndings("`n")
$commands = $module.ExportedCmdlets.Values | ForEach-Object { New-Command $_ $sharedTexts }

# PowerShell looks for help only beside the manifest.
$folder = [IO.Directory]::CreateDirectory((Get-ProjectPath 'en-US')).FullName
([xml]"<helpItems schema=`"maml`" xmlns=`"http://msh`">$(-join $commands)</helpItems>").Save((Join-Path $folder 'MarkovPolytope.Cmdlets.dll-Help.xml'))

$topic = switch -Regex (Get-Content -LiteralPath (Get-ProjectPath 'docs/concepts.md')) {
    '^# ' { 'TOPIC', '    about_MarkovPolytope', '', 'SHORT DESCRIPTION', "    $($module.Description)" }
    '^## (.+)' { $Matches[1].ToUpperInvariant() }
    '^```' { }
    default { "    $(ConvertTo-PlainText $_)".TrimEnd() }
}
Set-Content -LiteralPath (Join-Path $folder 'about_MarkovPolytope.help.txt') -Value $topic
