// Runs tests on the Windows builds of .NET and PowerShell. The console of the real pwsh.exe does not work under Wine 8.
using System.Text;
using MarkovPolytope.WindowsHost;

Console.SetOut(new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false)) { AutoFlush = true });
return args is ["-Xunit", var assembly, var countsPath] ? XunitRun.Run(assembly, countsPath) : ScriptRun.Run(args);
