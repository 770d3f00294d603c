using System.Management.Automation;
using System.Text;

namespace MarkovPolytope.WindowsHost;

/// <summary>Runs a script in PowerShell's engine and prints what it writes.</summary>
internal static class ScriptRun
{
    /// <summary>Takes pwsh's -Command or -EncodedCommand as the last option, and gives 1 after any error.</summary>
    public static int Run(string[] arguments)
    {
        string script = arguments switch
        {
            [.., "-Command", var text] => text,
            [.., "-EncodedCommand", var encoded] => Encoding.Unicode.GetString(Convert.FromBase64String(encoded)),
            _ => throw new ArgumentException("End the arguments with -Command or -EncodedCommand and a script."),
        };

        using var shell = PowerShell.Create();
        using var output = new PSDataCollection<string>();
        output.DataAdding += (_, added) => Console.WriteLine(added.ItemAdded);
        shell.Streams.Error.DataAdding += (_, added) => Console.Error.WriteLine(added.ItemAdded);
        shell.Streams.Information.DataAdding += (_, added) => Show((InformationRecord)added.ItemAdded);
        try
        {
            shell.AddScript(script).AddCommand("Out-String").AddParameter("Stream").Invoke(null, output);
            return shell.Streams.Error.Count == 0 ? 0 : 1;
        }
        catch (RuntimeException error)
        {
            Console.Error.WriteLine(error.Message);
            return 1;
        }
    }

    private static void Show(InformationRecord record)
    {
        if (record.MessageData is HostInformationMessage message)
        {
            Console.Write(message.NoNewLine == true ? message.Message : message.Message + Environment.NewLine);
        }
    }
}
