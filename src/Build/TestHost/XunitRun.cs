using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using System.Text.Json;
using Xunit;
using Xunit.Abstractions;
using Xunit.Sdk;

namespace MarkovPolytope.TestHost;

/// <summary>Runs one assembly of xunit tests in this process, and so on its .NET.</summary>
internal sealed class XunitRun : LongLivedMarshalByRefObject, IMessageSink
{
    private readonly List<ITestCase> cases = [];
    private readonly TaskCompletionSource discovered = new();
    private readonly TaskCompletionSource<ITestAssemblyFinished> finished = new();
    private int failures;

    /// <summary>Runs the tests that lack a trait. Prints each failure, writes the counts as JSON, and gives 1 after any failure.</summary>
    public static int Run(string assemblyPath, string countsPath, string skippedTrait)
    {
        Trace.Listeners.Clear();
        Trace.Listeners.Add(new ThrowingListener());
        Assembly assembly = Load(assemblyPath);
        var run = new XunitRun();
        using var framework = new XunitTestFramework(run);
        framework.GetDiscoverer(Reflector.Wrap(assembly)).Find(false, run, new DefaultOptions());
        run.discovered.Task.Wait();

        ITestCase[] runnable = [.. run.cases.Where(test => !test.Traits.ContainsKey(skippedTrait))];
        framework.GetExecutor(assembly.GetName()).RunTests(runnable, run, new DefaultOptions());
        ITestAssemblyFinished result = run.finished.Task.Result;
        var counts = new
        {
            Passed = result.TestsRun - result.TestsFailed - result.TestsSkipped,
            Failed = run.failures,
            Skipped = result.TestsSkipped + run.cases.Count - runnable.Length,
        };
        File.WriteAllText(countsPath, JsonSerializer.Serialize(counts));
        return counts.Failed == 0 ? 0 : 1;
    }

    public bool OnMessage(IMessageSinkMessage message)
    {
        switch (message)
        {
            case ITestCaseDiscoveryMessage found:
                cases.Add(found.TestCase);
                break;
            case IDiscoveryCompleteMessage:
                discovered.SetResult();
                break;
            case IFailureInformation failure:
                Interlocked.Increment(ref failures);
                Console.WriteLine($"[-] {(message as ITestMessage)?.Test.DisplayName}");
                Console.WriteLine(string.Join('\n', [.. failure.Messages, failure.StackTraces[0]]));
                break;
            case ITestAssemblyFinished result:
                finished.SetResult(result);
                break;
        }

        return true;
    }

    // The tests find their libraries and samples beside their own assembly.
    private static Assembly Load(string assemblyPath)
    {
        string folder = Path.GetDirectoryName(assemblyPath)!;
        AppContext.SetData("APP_CONTEXT_BASE_DIRECTORY", folder + Path.DirectorySeparatorChar);
        Directory.SetCurrentDirectory(folder);
        AssemblyLoadContext.Default.Resolving += (context, name) =>
            Path.Join(folder, name.Name + ".dll") is var file && File.Exists(file)
                ? context.LoadFromAssemblyPath(file)
                : null;
        return AssemblyLoadContext.Default.LoadFromAssemblyPath(assemblyPath);
    }

    /// <summary>A broken assertion fails its test, as under dotnet test, and does not end the process.</summary>
    private sealed class ThrowingListener : DefaultTraceListener
    {
        public override void Fail(string? message, string? detailMessage) =>
            throw new InvalidOperationException($"An assertion failed: {message}");
    }

    private sealed class DefaultOptions
        : LongLivedMarshalByRefObject,
            ITestFrameworkDiscoveryOptions,
            ITestFrameworkExecutionOptions
    {
        private readonly Dictionary<string, object?> values = [];

        public TValue GetValue<TValue>(string name) =>
            values.GetValueOrDefault(name) is TValue value ? value : default!;

        public void SetValue<TValue>(string name, TValue value) => values[name] = value;
    }
}
