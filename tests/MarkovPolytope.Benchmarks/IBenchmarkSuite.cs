namespace MarkovPolytope.Benchmarks;

/// <summary>A set of measurements that prints Markdown tables, and throws if a result is wrong.</summary>
internal interface IBenchmarkSuite
{
    /// <summary>The word that selects the suite on the command line.</summary>
    string Name { get; }

    /// <param name="corpus">The files of the corpus folder; empty when none was given.</param>
    void Run(IReadOnlyList<FileInfo> corpus);
}
