using System.Management.Automation;
using MarkovPolytope.Cmdlets.Disk;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>Turns the paths of a script, with its location, drives and wildcards, into those of the system.</summary>
internal sealed class ShellPaths(PathIntrinsics shell)
{
    /// <summary>The full path that a literal one stands for. The file need not exist.</summary>
    public string FullPath(string path) => Folded(AfterLinks(path, literal => literal));

    /// <summary>The files that a path names, of which there is at least one.</summary>
    public string[] FilesAt(string path, bool isLiteral)
    {
        string full = FullPath(path);
        bool isPattern = !isLiteral && (WildcardPattern.ContainsWildcardCharacters(path) || path.Contains('`'));
        if (isPattern && Matches(AfterLinks(path, WildcardPattern.Escape)) is [_, ..] matches)
        {
            return matches;
        }

        // A script that says "$PSScriptRoot/../data.csv" from a linked folder means what PowerShell makes of it.
        return IsReadable(full) ? [full]
            : Folded(path) is var folded && IsReadable(folded) ? [folded]
            : isPattern && WildcardPattern.Unescape(full) is var plain && IsReadable(plain) ? [plain]
            : throw CmdletErrors.PathNotFound.With($"There is no file {FileSteps.Describe(full)}.");
    }

    private static bool IsReadable(string path) =>
        FileSteps.Reading(path, () => Entry.KindOf(path)) switch
        {
            EntryKind.Folder => throw CmdletErrors.NotAFile.With(
                $"{FileSteps.Describe(path)} is a folder, not a file."
            ),
            var kind => kind != EntryKind.Missing,
        };

    /// <summary>
    /// Resolves each ".." that follows a link in the path. PowerShell would strike out both names, where Unix goes up
    /// from the place that the link leads to. A leading ".." stays the parent of the location that the prompt shows.
    /// </summary>
    private string AfterLinks(string path, Func<string, string> quote)
    {
        if (OperatingSystem.IsWindows())
        {
            return path;
        }

        string[] names = path.Split('/', '\\');
        int first = Array.FindIndex(names, name => name is not ("." or ".."));
        string? moved = null;
        int rest = 0;
        for (int i = first + 1; first >= 0 && i < names.Length; i++)
        {
            if (names[i] == ".." && names[rest..i] is var between)
            {
                string place = Folded(string.Join('/', moved is null ? [.. between, "."] : [moved, .. between]));
                place = Path.TrimEndingDirectorySeparator(place);
                if (
                    FileSteps.Reading(place, () => Links.TargetOf(place) is null ? null : Links.Resolve(place)) is
                    { } real
                )
                {
                    (moved, rest) = (Path.GetDirectoryName(real) ?? real, i + 1);
                }
            }
        }

        return moved is null ? path : string.Join('/', [quote(moved), .. names[rest..]]);
    }

    private string Folded(string path)
    {
        try
        {
            string full = shell.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
            return provider.Name == "FileSystem"
                ? Path.GetFullPath(full)
                : throw CmdletErrors.NotAFile.With(
                    $"The path '{VisibleText.Escape(path)}' belongs to the provider {provider.Name}, not to the file system."
                );
        }
        catch (Exception error) when (IsAboutPath(error))
        {
            throw CmdletErrors.PathNotFound.With(
                $"The path '{VisibleText.Escape(path)}' is not valid. {error.Message}",
                error
            );
        }
    }

    private string[] Matches(string pattern)
    {
        try
        {
            return [.. shell.GetResolvedProviderPathFromPSPath(pattern, out _).Where(File.Exists)];
        }
        catch (Exception error) when (IsAboutPath(error))
        {
            // A name with brackets is then tried as it stands.
            return [];
        }
    }

    private static bool IsAboutPath(Exception error) =>
        error
            is SessionStateException
                or ProviderInvocationException
                or WildcardPatternException
                or ArgumentException
                or NotSupportedException
                or IOException
                or UnauthorizedAccessException;
}
