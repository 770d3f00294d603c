using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Pictures;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Exports;

public sealed class PictureLanguageTests
{
    private const string Rewards = """
        types:
          - {name: low, states: [{name: wait, reward: 2, transitions: [1/2, 1/2]}]}
          - {name: high, states: [{name: sell, reward: 8, transitions: [1, 0]}]}
        """;

    private static IEnumerable<LosslessCode> AwkwardCodes =>
        SampleCodes
            .All.Where(code => code.Key.EndsWith("_awkward", StringComparison.Ordinal))
            .Select(code => code.Value);

    [FactWith("dot")]
    [Trait("Needs", "Tools")]
    public void Graphviz_draws_every_code_and_shows_symbols_as_they_are()
    {
        using var folder = new Consumer();
        foreach (LosslessCode code in SampleCodes.All.Values.Where(code => code.SymbolCount < 20))
        {
            string[] texts = TextsOf(folder.Run("dot", ["-Tsvg"], Draw(PictureFormat.Dot, code)));
            Assert.Contains(CodeFamily.Of(code).PictureOf(code).Title, texts);
            if (AwkwardCodes.Contains(code))
            {
                Assert.Superset(SampleCodes.Awkward.ToHashSet(), texts.Select(text => text.Trim()).ToHashSet());
            }
        }
    }

    [FactWith("dot")]
    [Trait("Needs", "Tools")]
    public void Graphviz_shows_the_names_and_every_arrow_of_a_chain()
    {
        using var folder = new Consumer();
        string svg = folder.Run("dot", ["-Tsvg"], DiagramDot.Draw(DiagramBuilder.Of(Ring(SampleCodes.Awkward))));
        Assert.Superset(SampleCodes.Awkward.ToHashSet(), TextsOf(svg).ToHashSet());
        Assert.Equal(SampleCodes.Awkward.Length, TextsOf(svg).Count(text => text == "0.75"));
        Assert.Equal(2 * SampleCodes.Awkward.Length, Regex.Count(svg, "class=\"edge\""));
    }

    [FactWith("pdflatex")]
    [Trait("Needs", "Tools")]
    public void TeX_compiles_pictures_alone_and_inside_a_paper()
    {
        MarkovSolution two = Ring(SampleCodes.Awkward[..2]);
        string[] pictures =
        [
            DiagramTikz.Draw(DiagramBuilder.Of(Ring(SampleCodes.Awkward))),
            PlotTikz.Draw(ProblemPicture.Of(two, showSteps: true, default)),
            .. AwkwardCodes.Append(SampleCodes.All["aifv_hidden"]).Select(code => Draw(PictureFormat.Tikz, code)),
        ];
        using var folder = new Consumer();
        Assert.All(pictures, (picture, i) => folder.Save($"p{i}.tex", picture));
        string inputs = string.Concat(pictures.Select((_, i) => $@"\input{{p{i}}}\newpage "));
        folder.Save(
            "paper.tex",
            $@"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{inputs}\end{{document}}"
        );
        Assert.Contains("(1 page,", Compile("p0.tex"), StringComparison.Ordinal);
        Assert.Contains("Output written on paper.pdf", Compile("paper.tex"), StringComparison.Ordinal);
        Assert.DoesNotContain(
            "Missing character",
            File.ReadAllText(folder.PathOf("paper.log")),
            StringComparison.Ordinal
        );

        string Compile(string file) => folder.Run("pdflatex", ["-halt-on-error", "-no-shell-escape", file]);
    }

    [FactWith("pdflatex")]
    [Trait("Needs", "Tools")]
    public void Every_escaped_character_is_itself_in_the_PDF_in_every_font()
    {
        string[] fonts = ["textrm", "textbf", "texttt"],
            characters = [.. TexText.Escaped];
        var picture = new TikzFile("anchor=west");
        var cells = fonts.SelectMany(font => characters.Select(character => (font, character))).Index().ToArray();
        foreach (var (index, (font, character)) in cells)
        {
            picture.Add($@"\node at {TikzFile.At(0, 20 * index)} {{\{font}{{(a{TexText.Escape(character)}a)}}}};");
        }

        using var folder = new Consumer();
        folder.Save("p.tex", picture.ToString());
        folder.Run("pdflatex", ["-halt-on-error", "-no-shell-escape", "p.tex"]);
        string text = Regex.Replace(folder.Run("pdftotext", ["-raw", "-enc", "UTF-8", "p.pdf", "-"]), @"\s", "");
        string[] shown = [.. Regex.Matches(text, @"\(a(.*?)a\)").Select(match => match.Groups[1].Value)];

        Assert.Equal(cells.Length, shown.Length);
        Assert.Equal(
            "",
            string.Join(
                " ",
                cells
                    .Where(cell => Glyphs(cell.Item.character) != Glyphs(shown[cell.Index]))
                    .Select(cell => $"{cell.Item}:{shown[cell.Index]}")
            )
        );

        // TeX builds some characters from two glyphs, in either order, and draws ␣ with rules.
        static string Glyphs(string text) =>
            string.Concat(
                text.Normalize(NormalizationForm.FormKD)
                    .Where(glyph => glyph != '␣')
                    .Select(glyph => "ı∆\u0302\u0303".IndexOf(glyph) is >= 0 and int at ? "iΔ^~"[at] : glyph)
                    .Order()
            );
    }

    [Theory]
    [InlineData("a_b%", @"a\texttt{\symbol{95}}b\%")]
    [InlineData(@"\input{x}", @"\texttt{\symbol{92}}input\texttt{\symbol{123}}x\texttt{\symbol{125}}")]
    [InlineData("--é語", @"-{}-\'{e}\MarkovUnicode{8A9E}")]
    public void Text_is_escaped_for_TeX(string text, string escaped) => Assert.Equal(escaped, TexText.Escape(text));

    [Theory]
    [InlineData(".svg")]
    [InlineData(".tex")]
    [InlineData(".dot")]
    public void A_chain_given_in_rewards_shows_rewards(string extension)
    {
        // Two thirds of the steps earn 2, and the others 8.
        string picture = PictureFormat
            .Of(extension)
            .Diagram(DiagramBuilder.Of(ChainSolver.Solve(new Input(Rewards).Problem())), default);
        Assert.Contains("mean reward 4 a step", picture, StringComparison.Ordinal);
        Assert.Matches(@"sell, reward\W+8", picture);
        Assert.DoesNotContain("cost", picture, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(".svg")]
    [InlineData(".tex")]
    [InlineData(".dot")]
    public void A_discounted_chain_shows_the_total_from_each_state(string extension)
    {
        // low = 2 + (low + high) / 4 and high = 8 + low / 2.
        MarkovSolution solution = ChainSolver.Solve(new Input(Rewards).Problem(), new SolveOptions { Discount = 0.5 });
        string picture = PictureFormat.Of(extension).Diagram(DiagramBuilder.Of(solution), default);
        Assert.Matches(@"total reward 6\.4 from low, discounted by 0\.5", picture);
        Assert.Matches(@"(?s)total from here\W+6\.4\D.*total from here\W+11\.2\D", picture);
    }

    [Fact]
    public void A_channel_tree_is_headed_by_the_shortest_starts_of_its_mode()
    {
        // The modes are 00 01 10 11, and 01 10 11.
        using FileStream file = File.OpenRead("Samples/channel-code-1.yaml");
        LosslessCode code = Files.ReadCode(file, new ReadContext("a.yaml", Assert.Fail));
        Assert.Equal(
            ["T0, cost 1.65 a symbol", "T1, starts with 01 or 1, cost 1.85 a symbol"],
            CodeFamily.Of(code).PictureOf(code).Trees.Select(tree => tree.Heading)
        );
    }

    [Fact]
    public void A_picture_format_that_is_not_written_is_refused_and_other_names_give_svg()
    {
        Assert.All([".png", ".pdf", ".jpg", ".eps"], extension =>
            Expect.Error("NotDrawable", () => PictureFormat.Of(extension), ".svg, .tex (TikZ) or .dot", extension)
        );
        Assert.All(["", ".tmp", ".xml", ".html"], extension =>
            Assert.Same(PictureFormat.Svg, PictureFormat.Of(extension))
        );
    }

    [Fact]
    public void A_picture_that_would_overflow_the_memory_of_TeX_is_refused()
    {
        // These 3,200 nodes are within the limit on nodes, but nearly all have labels.
        var kind = new NodeKind(NodeShape.Square, "leaf");
        var edge = new PictureEdge("0", new(kind, [], new("a", "0", 0)));
        var tree = new TreePicture(0, "", new(kind, Enumerable.Repeat(edge, 79)));
        Expect.Error(
            "NotDrawable",
            () => TreeTikz.Draw(new("large", [kind], Enumerable.Repeat(tree, 40))),
            "TeX's memory",
            ".svg"
        );
    }

    [Theory]
    [InlineData(".svg")]
    [InlineData(".tex")]
    [InlineData(".dot")]
    public void A_code_too_large_to_draw_is_refused_without_being_read_to_its_end(string extension)
    {
        var kind = new NodeKind(NodeShape.Dot, "node");
        Expect.Error(
            "NotDrawable",
            () => PictureFormat.Of(extension).Trees(new("endless", [kind], [new(0, "", Endless())])),
            "more than",
            "Show-AifvTree"
        );

        PictureNode Endless() => new(kind, Enumerable.Range(0, 2).Select(_ => new PictureEdge("0", Endless())));
    }

    private static string Draw(PictureFormat format, LosslessCode code) =>
        format.Trees(CodeFamily.Of(code).PictureOf(code));

    private static MarkovSolution Ring(string[] names)
    {
        var builder = new ListedProblemBuilder(names);
        for (int type = 0; type < names.Length; type++)
        {
            var row = new double[names.Length];
            row[(type + 1) % names.Length] += 0.75;
            row[0] += type + 1 == names.Length ? 0 : 0.25;
            row[type] += type + 1 == names.Length ? 0.25 : 0;
            builder.AddState(type, type + 1.0, row, names[^(type + 1)]);
        }

        return ChainSolver.Solve(builder.Build());
    }

    private static string[] TextsOf(string svg) =>
        [
            .. XElement
                .Parse(svg)
                .Descendants()
                .Where(element => element.Name.LocalName == "text")
                .Select(text => text.Value),
        ];
}
