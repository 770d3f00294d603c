using System.Text;
using MarkovPolytope.Aifv;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Pictures;
using MarkovPolytope.Parsing;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests;

public class ParsingFileTests
{
    private const string Seven = """
        format: parsing-code/1
        wordCount: 7
        symbols: { a: 6, b: 3, c: 1 }
        subtrees:
          - 2: 1
          - 3: 2
          - 4: 3
          - 5: 3 1x2
        trees:
          - 4 2 1
          - 5 2
        """;

    [Theory]
    [InlineData("yaml")]
    [InlineData("json")]
    public void The_frozen_code_still_opens_and_means_the_same(string extension)
    {
        ParsingCode code = Read(File.ReadAllText($"Samples/parsing-code-1.{extension}"));
        Assert.Equal((150, ParsingForm.Aivf, true), (code.WordCount, code.Form, code.IsOptimal));
        Assert.Equal(
            "tease an ease",
            ParsingEncoded.FromCodewords(code, [65, 147, 146, 136, 114, 148], 13).DecodeText()
        );
    }

    [Fact]
    public void The_frozen_problem_still_opens()
    {
        var problem = (ParsingProblem)new Input(File.ReadAllBytes("Samples/parsing-problem-1.yaml")).Problem();
        Assert.Equal((7, ParsingForm.NoEmptyWord), (problem.WordCount, problem.Form));
        Assert.Equal([6, 3, 1], problem.Source.Weights);
        Assert.Equal(problem, new Input(Files.Write(problem, asJson: true)).Problem());
    }

    [Fact]
    public void A_typed_file_gives_the_words_that_it_describes()
    {
        ParsingCode code = Read(Seven);
        Assert.Equal(
            ["a, aa, aaa, aaaa, b, ba, c", "ba, baa, baaa, bb, bc, c, ca"],
            code.Trees.Select(tree => tree.Words.ToString())
        );
        Assert.Equal(("703/334", true), (code.ExactParseLength.ToString(), code.IsOptimal));
        Assert.Equal(
            code,
            Read(Seven.Replace("- 5: 3 1x2", "- spare: 1x3\n  - 5.2: 3 =x2").Replace("- 5 2", "- 5.2 ="))
        );
    }

    [Fact]
    public void A_poor_code_is_imported_with_its_true_gap()
    {
        ParsingCode code = Read(Seven.Replace("- 4 2 1", "- 1 2 4"));
        Assert.Equal((false, SolveOutcome.Suboptimal), (code.IsOptimal, code.Outcome));
        Assert.Equal(Math.Log2(7) * 334 / 703, code.LowerBound, 1e-12);
        Assert.True(code.Gap > 0.1);
    }

    [Fact]
    public void Two_subtrees_of_one_size_are_kept_apart()
    {
        ParsingCode code = Read(Seven.Replace("- 4: 3", "- 4: 3\n  - flat: 1x3").Replace("- 5 2", "- flat 4"));
        Assert.Equal("ba, bb, bc, c, ca, caa, caaa", code.Trees[1].Words.ToString());
        Assert.Equal(code, Read(Encoding.UTF8.GetString(Files.Write(code, asJson: false))));
    }

    [Theory]
    [InlineData("- 4 2 1", "- 4 2 2", "InvalidCode", "line 10, tree 0: It has 8 words, but the code has 7")]
    [InlineData(
        "- 4 2 1",
        "- 4 2",
        "InvalidCode",
        "line 10, tree 0: It has 2 of its 3 children, and no node may lack exactly one"
    )]
    [InlineData("- 5 2", "- 4 2 1", "InvalidCode", "line 11, tree 1: It has 3 children, but only 2")]
    [InlineData("- 5 2", "- ''", "InvalidCode", "tree 1: It has no children")]
    [InlineData("- 5 2", "- 5 2\n  - 7", "InvalidCode", "lists 3 trees, but 3 symbols need 2")]
    [InlineData("- 3: 2", "- 3: 3", "InvalidCode", "line 6, subtree '3': There is no subtree '3'")]
    [InlineData("- 3: 2", "- 3: 1", "InvalidCode", "subtree '3': It has 2 words, not the 3")]
    [InlineData("- 3: 2", "- 2: 1", "InvalidCode", "line 6, subtree '2': A subtree needs a name of its own")]
    [InlineData("- 3: 2", "- 3 2", "InvalidValue", "line 6")]
    [InlineData("3 1x2", "3 1x0", "InvalidCode", "'1x0' is not a child")]
    [InlineData("3 1x2", "3 1x99999999999", "InvalidCode", "is not a child")]
    [InlineData("3 1x2", "4x3", "InvalidCode", "It has 12 words, but the code has 7")]
    [InlineData(
        "3 1x2",
        "=x3",
        "InvalidCode",
        "line 8, subtree '5': '=x3' repeats a child that the line before does not have"
    )]
    [InlineData("wordCount: 7", "wordCount: 7\nform: NoEmptyWord\nform: aivf", "DuplicateKey", "form")]
    [InlineData(
        "wordCount: 7",
        "wordCount: 7\nform: tunstall",
        "InvalidCode",
        "subtree '2': It has 1 of its 3 children"
    )]
    [InlineData("wordCount: 7", "wordCount: 7\nform: best", "InvalidValue", "line 3: The form 'best' is none of aivf")]
    [InlineData(
        "wordCount: 7",
        "wordCount: 1e30",
        "WordCountOutOfRange",
        "line 2: For 3 symbols the word count must be from 2 to 65,536"
    )]
    [InlineData("wordCount: 7", "wordCount: 7.5", "WordCountOutOfRange", "whole number")]
    [InlineData("wordCount: 7", "", "MissingKey", "wordCount")]
    [InlineData("code/1", "code/2", "NewerFormat", "line 1")]
    public void A_file_that_breaks_the_definition_is_refused_with_the_place(
        string good,
        string bad,
        string id,
        string message
    ) => Expect.Error(id, () => Read(Seven.Replace(good, bad)), message);

    [Fact]
    public void An_empty_word_is_refused_only_where_the_form_has_none()
    {
        string file = Seven.Replace("- 5: 3 1x2", "- 5: 4\n  - 6: 5").Replace("- 4 2 1", "- 6");
        Assert.Empty(Read(file).Trees[0].Words[0].Symbols);
        Expect.Error("InvalidCode", () => Read(file + "\nform: no-empty-word"), "tree 0", "needs them all");
    }

    [Theory]
    [InlineData(1, 9, ParsingForm.Aivf)]
    [InlineData(2, 100, ParsingForm.Aivf)]
    [InlineData(40, 9, ParsingForm.Aivf)]
    [InlineData(40, 2_000, ParsingForm.Aivf)]
    [InlineData(30, 500, ParsingForm.NoEmptyWord)]
    [InlineData(30, 5_000, ParsingForm.Tunstall)]
    public void A_code_comes_back_from_its_file(int symbols, int wordCount, ParsingForm form)
    {
        ParsingCode code = ParsingCode.Design(Zipf(symbols), wordCount, form);
        Assert.All([true, false], asJson =>
        {
            ParsingCode copy = Read(Encoding.UTF8.GetString(Files.Write(code, asJson)));
            Assert.Equal(code, copy);
            Assert.Equal(code.Trees[^1].Words.ToString(), copy.Trees[^1].Words.ToString());
            Assert.Equal((code.ParseLength, true), (copy.ParseLength, copy.IsOptimal));
        });
    }

    [Fact]
    public void The_file_of_16_million_words_is_small()
    {
        ParsingCode code = ParsingCode.Design(Zipf(256), 65_536);
        byte[] file = Files.Write(code, asJson: false);
        Assert.True(code.IsOptimal);
        Assert.InRange(file.Length, 1, 400_000);
        Assert.Equal(code, Read(Encoding.UTF8.GetString(file)));
    }

    [Fact]
    public void A_picture_labels_each_word_with_its_codeword_and_next_tree()
    {
        ParsingCode code = Read(Seven);
        var root = CodeFamily.Of(code).PictureOf(code.Trees[1]).Root;
        Assert.Equal(
            ["ba 0 1", "baa 1 1", "baaa 2 0", "bb 3 0", "bc 4 0", "c 5 1", "ca 6 0"],
            LabelsUnder(root).Select(label => $"{label.Input} {label.Output} {label.NextTree}")
        );

        static IEnumerable<NodeLabel> LabelsUnder(PictureNode node) =>
            node.Edges.SelectMany(edge => LabelsUnder(edge.Child)).Prepend(node.Label).OfType<NodeLabel>();
    }

    private static AifvSource Zipf(int symbols) =>
        AifvSource.FromByteCounts([.. Enumerable.Range(1, symbols).Select(rank => 1_000_000L / rank)]);

    private static ParsingCode Read(string text) =>
        (ParsingCode)
            Files.ReadCode(new MemoryStream(Encoding.UTF8.GetBytes(text)), new ReadContext("in.yaml", _ => { }));
}
