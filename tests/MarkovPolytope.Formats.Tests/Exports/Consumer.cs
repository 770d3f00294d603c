using System.Diagnostics;
using System.Text;

namespace MarkovPolytope.Tests.Exports;

/// <summary>A temporary folder, in which the programs that read our exports are run.</summary>
internal sealed class Consumer : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("markov-exports-");

    /// <summary>Why a test that needs the program is skipped, or null if it is installed.</summary>
    public static string? ReasonToSkip(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Any(place => File.Exists(Path.Combine(place, OperatingSystem.IsWindows() ? program + ".exe" : program)))
            ? null
            : $"{program} is not installed.";

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public void Save(string name, string text) => File.WriteAllText(PathOf(name), text);

    /// <summary>The program's output. It must succeed, and write no warning.</summary>
    public string Run(string program, IEnumerable<string> arguments, string input = "")
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        };

        // The leak checker needs a right to trace that containers often withhold.
        start.Environment["ASAN_OPTIONS"] = "detect_leaks=0";
        using Process process = Process.Start(start)!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        Task feeding = Task.Run(() =>
        {
            using StreamWriter writer = process.StandardInput;
            writer.Write(input);
        });
        if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} did not end.");
        }

        Assert.True(
            process.ExitCode == 0 && errors.Result.Length == 0,
            $"{program}: {errors.Result}\n{Tail(output.Result)}"
        );
        feeding.Wait();
        return output.Result.ReplaceLineEndings("\n");
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static string Tail(string text) => text[Math.Max(0, text.Length - 1_500)..];
}

/// <summary>A test that is skipped where a program is missing.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class FactWithAttribute : FactAttribute
{
    public FactWithAttribute(string program) => (Program, Skip) = (program, Consumer.ReasonToSkip(program));

    public string Program { get; }
}
