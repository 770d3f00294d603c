namespace ModuleLayout;

/// <summary>A folder that ends up with the given files alone. Those that have not changed are left untouched.</summary>
internal sealed class OutputFolder(string path)
{
    private readonly DirectoryInfo folder = Directory.CreateDirectory(path);
    private readonly HashSet<string> wanted = [];

    public void Write(string name, byte[] content)
    {
        string file = Want(name);
        if (!File.Exists(file) || !File.ReadAllBytes(file).SequenceEqual(content))
        {
            // Writing in place would crash a shell that has the old assembly mapped.
            File.Delete(file);
            File.WriteAllBytes(file, content);
        }
    }

    /// <summary>Keeps a file of an earlier run, if there is one and it passes the test.</summary>
    public bool TryKeep(string name, Func<string, bool> isCurrent) =>
        Want(name) is var file && File.Exists(file) && isCurrent(file);

    public void RemoveOtherFiles()
    {
        foreach (FileSystemInfo item in folder.GetFileSystemInfos().Where(item => !wanted.Contains(item.Name)))
        {
            if (item is DirectoryInfo subfolder)
            {
                subfolder.Delete(recursive: true);
            }
            else
            {
                item.Delete();
            }
        }
    }

    private string Want(string name)
    {
        wanted.Add(name);
        return Path.Combine(folder.FullName, name);
    }
}
