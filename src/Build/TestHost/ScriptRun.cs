using System.Management.Automation;
using System.Text;

namespace MarkovPolytope.TestHost;

/// <summary>Runs a script in PowerShell's engine and prints what it writes.</summary>
internal static class ScriptRun
{
    /// <summary>Takes pwsh's arguments, and gives a file's exit code, or 1 after any error.</summary>
    public static int Run(string[] arguments)
    {
        using var shell = PowerShell.Create();
        using var output = new PSDataCollection<string>();
        output.DataAdding += (_, added) => Console.WriteLine(added.ItemAdded);
        shell.Streams.Error.DataAdding += (_, added) => Console.Error.WriteLine(added.ItemAdded);
        shell.Streams.Information.DataAdding += (_, added) => Show((InformationRecord)added.ItemAdded);
        try
        {
            AddWork(shell, arguments).AddCommand("Out-String").AddParameter("Stream").Invoke(null, output);
            object? code = arguments.Contains("-File")
                ? shell.Runspace.SessionStateProxy.GetVariable("LASTEXITCODE")
                : null;
            return code is int exitCode and not 0 ? exitCode : Math.Min(1, shell.Streams.Error.Count);
        }
        catch (Exception error) when (error is RuntimeException or PSArgumentException)
        {
            Console.Error.WriteLine(error.Message);
            return 1;
        }
    }

    // Options such as -NoProfile mean nothing here. A file's arguments are pairs of a name and a value.
    private static PowerShell AddWork(PowerShell shell, string[] arguments) =>
        arguments switch
        {
            ["-Command", var script] => shell.AddScript(script),
            ["-EncodedCommand", var encoded] => shell.AddScript(
                Encoding.Unicode.GetString(Convert.FromBase64String(encoded))
            ),
            ["-File", var file, .. var rest] => shell
                .AddCommand(file)
                .AddParameters(rest.Chunk(2).ToDictionary(pair => pair[0], pair => pair[1])),
            [_, .. var rest] => AddWork(shell, rest),
            [] => throw new PSArgumentException("Give -Command, -EncodedCommand or -File."),
        };

    private static void Show(InformationRecord record)
    {
        if (record.MessageData is HostInformationMessage message)
        {
            Console.Write(message.NoNewLine == true ? message.Message : message.Message + Environment.NewLine);
        }
    }
}
