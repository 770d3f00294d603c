using System.Management.Automation;
using System.Reflection;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>The parameters with which a cmdlet states one family's problem. Each family adds a property of this type.</summary>
internal sealed record FamilyParameters(string[] Names, Func<AifvSource, MarkovProblem> ProblemOf)
{
    /// <summary>Of the families that take all the parameters given, the one with the fewest.</summary>
    public static FamilyParameters ChosenBy(PSCmdlet cmdlet)
    {
        FamilyParameters[] families =
        [
            .. cmdlet
                .GetType()
                .GetProperties(BindingFlags.Instance | BindingFlags.NonPublic)
                .Where(property => property.PropertyType == typeof(FamilyParameters))
                .Select(property => (FamilyParameters)property.GetValue(cmdlet)!),
        ];
        string[] given =
        [
            .. families
                .SelectMany(family => family.Names)
                .Distinct()
                .Where(cmdlet.MyInvocation.BoundParameters.ContainsKey),
        ];
        return families.Where(family => given.All(family.Names.Contains)).MinBy(family => family.Names.Length)
            ?? throw CodeErrors.WrongFamily.With($"No one family of codes takes -{string.Join(" and -", given)}.");
    }
}
