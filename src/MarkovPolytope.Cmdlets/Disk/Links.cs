namespace MarkovPolytope.Cmdlets.Disk;

/// <summary>Follows symbolic links as the system does, also to a file that does not exist yet.</summary>
internal static class Links
{
    private const int MostLinks = 63;

    /// <summary>What a link holds; null for anything else.</summary>
    public static string? TargetOf(string path) => new FileInfo(path).LinkTarget;

    /// <summary>A full path with no link in it; null if a folder on the way is missing.</summary>
    public static string? Resolve(string path)
    {
        int linksLeft = MostLinks;
        return Walk("", path, ref linksLeft);
    }

    // The folder has no link in it, so its parent in the text is its parent on the disk.
    private static string? Walk(string folder, string path, ref int linksLeft)
    {
        string root = Path.GetPathRoot(path)!;
        string? place = root.Length > 0 ? root : folder;
        foreach (string name in path[root.Length..].Split(Path.DirectorySeparatorChar))
        {
            if (!Directory.Exists(place))
            {
                return null;
            }

            place = name switch
            {
                "" or "." => place,
                ".." => Path.GetDirectoryName(place) ?? place,
                _ => Enter(place, name, ref linksLeft),
            };
        }

        return place;
    }

    private static string? Enter(string folder, string name, ref int linksLeft)
    {
        string path = Path.Join(folder, name);

        // Windows, unlike Unix, folds a ".." before it looks at any name.
        return TargetOf(path) is not { } target ? path
            : --linksLeft < 0 ? throw new IOException("Its links form a loop.")
            : Walk(folder, OperatingSystem.IsWindows() ? Path.GetFullPath(target, folder) : target, ref linksLeft);
    }
}
