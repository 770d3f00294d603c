using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace ModuleLayout;

/// <summary>Joins the .ps1xml files of some folders into one.</summary>
internal static class Ps1xml
{
    public static byte[] JoinTypes(params string[] folders) => Save(new XElement("Types", ChildrenIn(folders)));

    // PowerShell allows each section, such as ViewDefinitions, only once in a file.
    public static byte[] JoinViews(params string[] folders) =>
        Save(
            new XElement(
                "Configuration",
                ChildrenIn(folders).GroupBy(section => section.Name, (name, all) => new XElement(name, all.Elements()))
            )
        );

    private static IEnumerable<XElement> ChildrenIn(string[] folders) =>
        folders
            .Where(Directory.Exists)
            .SelectMany(folder => Directory.GetFiles(folder, "*.ps1xml").Order(StringComparer.Ordinal))
            .SelectMany(file => Load(file).Elements());

    private static XElement Load(string file)
    {
        try
        {
            return XElement.Parse(File.ReadAllText(file), LoadOptions.PreserveWhitespace);
        }
        catch (XmlException error)
        {
            throw new InvalidDataException($"{file}: {error.Message}", error);
        }
    }

    private static byte[] Save(XElement root) => Encoding.UTF8.GetBytes(root.ToString());
}
