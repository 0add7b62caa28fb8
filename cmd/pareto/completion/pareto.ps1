# Completion of pareto for PowerShell.
Register-ArgumentCompleter -Native -CommandName pareto -ScriptBlock {
    param($current, $command, $cursor)
    $earlier = @($command.CommandElements | Select-Object -Skip 1 |
        Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
    $lines = @(& $command.GetCommandName() __complete ":$current" @earlier 2>$null)
    # Where nothing is returned, PowerShell offers files and folders.
    $lines | Select-Object -Skip 1 | ForEach-Object {
        $word, $description = $_ -split "`t", 2
        if (-not $description) { $description = $word }
        [System.Management.Automation.CompletionResult]::new($word, $word, 'ParameterValue', $description)
    }
}
