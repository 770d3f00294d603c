// Runs tests on a .NET and a PowerShell that it brings along: those for Windows, or the oldest that we support.
using System.Text;
using MarkovPolytope.TestHost;

Console.SetOut(new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false)) { AutoFlush = true });
return args is ["-Xunit", var assembly, var countsPath, var skippedTrait]
    ? XunitRun.Run(assembly, countsPath, skippedTrait)
    : ScriptRun.Run(args);
