namespace MarkovPolytope.Formats.Families;

/// <summary>Enters a family in <see cref="CodeFamily.All"/>. It stands in the family's own file.</summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class FamilyAttribute<TFamily> : Attribute, IFamilyEntry
    where TFamily : CodeFamily, new()
{
    public CodeFamily Family { get; } = new TFamily();
}

internal interface IFamilyEntry
{
    CodeFamily Family { get; }
}
