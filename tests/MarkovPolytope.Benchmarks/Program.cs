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

var suites = typeof(IBenchmarkSuite).Assembly.GetTypes()
    .Where(type => type is { IsClass: true, IsAbstract: false } && type.IsAssignableTo(typeof(IBenchmarkSuite)))
    .Select(type => (IBenchmarkSuite)Activator.CreateInstance(type)!)
    .ToDictionary(suite => suite.Name, StringComparer.OrdinalIgnoreCase);
if (names.Find(name => !suites.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no suite '{unknown}'. The suites are: {string.Join(", ", suites.Keys.Order())}.");
    return 2;
}

Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}, {Environment.ProcessorCount} cores");
foreach (string name in names.Count > 0 ? names : [.. suites.Keys.Order()])
{
    Console.WriteLine($"\n## {suites[name].Name}\n");
    suites[name].Run(corpus);
}

return 0;
