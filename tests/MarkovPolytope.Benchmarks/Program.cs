using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using MarkovPolytope.Benchmarks;

// Arguments: suite names, and "--corpus FOLDER". Without a name every suite runs.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

var names = args.ToList();
FileInfo[] corpus = [];
int corpusAt = names.IndexOf("--corpus");
if (corpusAt >= 0)
{
    if (corpusAt + 1 == names.Count || !Directory.Exists(names[corpusAt + 1]))
    {
        Console.Error.WriteLine("--corpus needs an existing folder.");
        return 2;
    }

    corpus = [.. new DirectoryInfo(names[corpusAt + 1]).GetFiles().OrderBy(file => file.Name, StringComparer.Ordinal)];
    names.RemoveRange(corpusAt, 2);
}

var suites = typeof(IBenchmarkSuite)
    .Assembly.GetTypes()
    .Where(type => type is { IsClass: true, IsAbstract: false } && type.IsAssignableTo(typeof(IBenchmarkSuite)))
    .Select(type => (IBenchmarkSuite)Activator.CreateInstance(type)!)
    .ToDictionary(suite => suite.Name, StringComparer.OrdinalIgnoreCase);
if (names.Find(name => !suites.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no suite '{unknown}'. The suites are: {string.Join(", ", suites.Keys.Order())}."
    );
    return 2;
}

if (names is [string only])
{
    Console.WriteLine(
        $"\n## {suites[only].Name}\n\n{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}, {Environment.ProcessorCount} cores"
    );
    suites[only].Run(corpus);
    return 0;
}

// Each suite gets a process of its own, so that its peak memory is its own.
foreach (string name in names.Count > 0 ? names : [.. suites.Keys.Order()])
{
    using var child = Process.Start(
        "dotnet",
        [typeof(IBenchmarkSuite).Assembly.Location, name, .. corpusAt < 0 ? [] : args[corpusAt..(corpusAt + 2)]]
    );
    child.WaitForExit();
    if (child.ExitCode != 0)
    {
        return child.ExitCode;
    }
}

return 0;
