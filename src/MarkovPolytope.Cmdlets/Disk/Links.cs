using System.Text.RegularExpressions;

namespace MarkovPolytope.Cmdlets.Disk;

/// <summary>Follows symbolic links as the system does, also to a file that does not exist yet.</summary>
internal static partial class Links
{
    private const int MostLinks = 63;

    /// <summary>What a link holds; null for anything else, and for a folder in which Windows has mounted a volume.</summary>
    public static string? TargetOf(string path) =>
        new FileInfo(path).LinkTarget is var target && OperatingSystem.IsWindows() && target is not null
            ? OnWindows(target, Directory.Exists(path))
            : target;

    /// <summary>A full path with no link in it; null if a folder on the way is missing.</summary>
    public static string? Resolve(string path)
    {
        int linksLeft = MostLinks;
        return Walk("", path, ref linksLeft);
    }

    /// <summary>
    /// .NET drops the \??\ before a link's target, so one on a volume without a drive letter looks relative. Such a
    /// folder has no better name than its own, and the system follows it. A file's target gets its prefix back.
    /// </summary>
    private static string? OnWindows(string target, bool isFolder) =>
        !VolumeName().IsMatch(target) ? target
        : isFolder ? null
        : @"\\?\" + target;

    [GeneratedRegex(
        @"\A(Volume\{[0-9A-F-]{36}\}|GLOBALROOT|Harddisk(Volume(ShadowCopy)?|\d+Partition)\d+|BootPartition)(\\|\z)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex VolumeName();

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
