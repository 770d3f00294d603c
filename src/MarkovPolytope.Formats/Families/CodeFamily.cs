using System.Reflection;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Exports;
using MarkovPolytope.Formats.Pictures;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Formats.Families;

/// <summary>All that files, remoting and pictures know of a family of codes.</summary>
internal abstract class CodeFamily
{
    public static IReadOnlyList<CodeFamily> All { get; } =
    [
        .. typeof(CodeFamily)
            .Assembly.GetCustomAttributes()
            .OfType<IFamilyEntry>()
            .Select(entry => entry.Family)
            .OrderBy(family => family.CodeKind.Format, StringComparer.Ordinal),
    ];

    public abstract Type CodeType { get; }

    public abstract FileKind CodeKind { get; }

    public abstract FileKind ProblemKind { get; }

    /// <summary>The family's other kinds of file, so that one given by mistake is named for what it is.</summary>
    public virtual IEnumerable<FileKind> OtherKinds => [];

    /// <summary>How the family's codes are written to CSV, and read back.</summary>
    public abstract CodeTable Table { get; }

    /// <summary>How the family's codes are written in C.</summary>
    public abstract CodeHeader Header { get; }

    /// <summary>Where the outline of a whole code is cut. That of a single tree never is.</summary>
    public virtual int MostOutlineLines => 10_000;

    public static CodeFamily Of(LosslessCode code) => All.Single(family => family.Owns(code));

    public static CodeFamily Of(CodeTree tree) => All.Single(family => family.Owns(tree));

    /// <summary>Null for a problem that is not about codes.</summary>
    public static CodeFamily? Of(MarkovProblem problem) => All.SingleOrDefault(family => family.Owns(problem));

    /// <summary>The family whose code files or problem files are of this kind, if any.</summary>
    public static CodeFamily? Of(FileKind kind) =>
        All.SingleOrDefault(family => family.CodeKind == kind || family.ProblemKind == kind);

    public abstract LosslessCode ReadCode(Node document, ReadContext context);

    public abstract MarkovProblem ReadProblem(Node document, ReadContext context);

    public abstract MapNode Write(LosslessCode code);

    public abstract MapNode Write(MarkovProblem problem);

    /// <summary>The problem of a source, with the family's default settings.</summary>
    public abstract MarkovProblem ProblemOf(AifvSource source);

    /// <summary>The problem that the code is an answer to.</summary>
    public abstract MarkovProblem ProblemOf(LosslessCode code);

    public abstract AifvSource SourceOf(MarkovProblem problem);

    public abstract CodePicture PictureOf(LosslessCode code);

    public abstract TreePicture PictureOf(CodeTree tree);

    protected abstract bool Owns(object item);
}

/// <summary>Gives a family its own classes in place of the base ones.</summary>
internal abstract class CodeFamily<TCode, TTree, TProblem> : CodeFamily
    where TCode : LosslessCode
    where TTree : CodeTree
    where TProblem : MarkovProblem
{
    public sealed override Type CodeType => typeof(TCode);

    public sealed override MapNode Write(LosslessCode code) => DocumentOf((TCode)code);

    public sealed override MapNode Write(MarkovProblem problem) => DocumentOf((TProblem)problem);

    public sealed override MarkovProblem ProblemOf(LosslessCode code) => ProblemBehind((TCode)code);

    public sealed override AifvSource SourceOf(MarkovProblem problem) => SourceIn((TProblem)problem);

    public sealed override CodePicture PictureOf(LosslessCode code) => Describe((TCode)code);

    public sealed override TreePicture PictureOf(CodeTree tree) => Describe((TTree)tree);

    protected sealed override bool Owns(object item) => item is TCode or TTree or TProblem;

    protected abstract MapNode DocumentOf(TCode code);

    protected abstract MapNode DocumentOf(TProblem problem);

    protected abstract TProblem ProblemBehind(TCode code);

    protected abstract AifvSource SourceIn(TProblem problem);

    protected abstract CodePicture Describe(TCode code);

    protected abstract TreePicture Describe(TTree tree);
}
