using System.Text.Json.Nodes;
using MarkovPolytope.Aifv;
using MarkovPolytope.Checker;
using MarkovPolytope.Proofs;

namespace MarkovPolytope.Tests.Proofs;

public class HostileProofTests
{
    [Theory]
    [InlineData("")]
    [InlineData("[]")]
    [InlineData("{}")]
    [InlineData("format: markov-proof/1")]
    [InlineData("{\"format\": \"markov-proof/2\"}")]
    [InlineData("{\"format\": \"\\ud800\"}")]
    public void A_text_that_is_no_proof_is_an_error(string text) =>
        Expect.Error("NotAProof", () => ProofSamples.Read(text).Check());

    [Fact]
    public void An_error_quotes_little_of_the_file() =>
        Assert.InRange(
            Assert
                .Throws<MarkovPolytopeException>(() => ProofSamples.Read("t" + new string('x', 5_000)).Check())
                .Message.Length,
            10,
            500
        );

    [Fact]
    public void A_label_that_the_question_does_not_use_is_checked_too()
    {
        JsonNode proof = ProofSamples.Named("mean");
        proof["problem"]!["labels"]![0]!["states"] = new JsonArray(-1);

        Assert.Contains("'states' has -1", ProofSamples.Check(proof).Reason);
    }

    [Fact]
    public void Deep_nesting_is_refused() =>
        Expect.Error("NotAProof", () => ProofSamples.Read(new string('[', 1_000_000)).Check(), "depth");

    [Theory]
    [InlineData("\"kind\":", "\"kind\":\"aifv\",\"kind\":", "repeated")]
    [InlineData("\"start\":", "\"trusted\":true,\"start\":", "'question'")]
    [InlineData("\"scale\":\"", "\"scale\":\"1e99999999", "exact numbers")]
    [InlineData("\"lower\":\"", "\"lower\":\"1/0", "")]
    [InlineData("\"start\":0", "\"start\":1e400", "whole number")]
    public void What_another_reader_could_take_otherwise_is_refused(string old, string replacement, string message) =>
        Expect.Error(
            "NotAProof",
            () => ProofSamples.Read(ProofSamples.Named("mean").ToJsonString().Replace(old, replacement)).Check(),
            message
        );

    [Fact]
    public void A_huge_number_is_refused_before_it_is_parsed()
    {
        JsonNode proof = ProofSamples.Named("mean");
        proof["claim"]!["lower"] = new string('9', 10_000_000);

        Expect.Error("ProofTooLarge", () => ProofSamples.Check(proof), "100000 digits");
    }

    [Theory]
    [InlineData("horizon", "question", "horizon")]
    [InlineData("aifv-limited", "problem", "maxLength")]
    public void Work_that_can_be_foreseen_is_refused_before_it_starts(string name, string part, string key)
    {
        JsonNode proof = ProofSamples.Named(name);
        proof[part]![key] = 2_000_000_000;

        AssertRefusedEarly(proof);
    }

    [Fact]
    public void All_subsets_of_many_symbols_are_refused_before_they_are_tried()
    {
        JsonNode proof = MarkovProof.OfCode(AifvCode.Design(KnownOptima.Named("alice29.txt").ToSource(), 2)).Json();
        proof["certificate"]!["optimum"]!["searches"] = new JsonArray(new JsonArray());

        AssertRefusedEarly(proof);
    }

    [Fact]
    public void A_far_horizon_of_a_search_is_refused_before_it_is_unrolled()
    {
        JsonNode proof = ProofSamples.Named("aifv-search");
        proof["certificate"]!["optimum"]!["searches"]![0]![0]!["horizon"] = "1" + new string('0', 30);

        AssertRefusedEarly(proof);
    }

    [Fact]
    public void A_cycle_of_subtrees_is_invalid()
    {
        JsonNode proof = ProofSamples.Named("parsing");
        proof["answer"]!["subtrees"]![0] = JsonNode.Parse("[[1, 1]]");

        Assert.Contains("'subtrees' has 1", ProofSamples.Check(proof).Reason);
    }

    [Fact]
    public void A_policy_that_never_arrives_is_invalid_whatever_its_values()
    {
        const string Idling = """
            { "format": "markov-proof/1", "kind": "listed", "claim": { "upper": "0" },
              "question": { "start": 0, "maximize": false, "measure": 0, "until": { "states": [1] } },
              "problem": { "columns": ["cost"], "states": [
                { "name": "here", "actions": [{ "values": ["0"], "to": [0], "weights": ["1"] }, { "values": ["5"], "to": [1], "weights": ["1"] }] },
                { "name": "done", "actions": [{ "values": ["0"], "to": [1], "weights": ["1"] }] }] },
              "answer": { "actions": [0, 0] }, "certificate": { "answer": { "scale": "1", "values": ["0", "0"] } } }
            """;

        Assert.Equal("A goal is not reached surely.", ProofSamples.Read(Idling).Check().Reason);
    }

    [Fact]
    public void A_check_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() =>
            ProofSamples.Read(ProofSamples.Named("mean").ToJsonString()).Check(new CancellationToken(true))
        );

    [Fact]
    public void The_checker_uses_nothing_of_ours_and_no_floating_point()
    {
        var checker = typeof(ProofChecker).Assembly;
        using var file = new System.Reflection.PortableExecutable.PEReader(File.OpenRead(checker.Location));
        var metadata = System.Reflection.Metadata.PEReaderExtensions.GetMetadataReader(file);
        const System.Reflection.BindingFlags All = (System.Reflection.BindingFlags)62;
        IEnumerable<Type> held = checker
            .GetTypes()
            .SelectMany(type =>
                type.GetFields(All)
                    .Select(field => field.FieldType)
                    .Concat(
                        type.GetMethods(All)
                            .SelectMany(method =>
                                method
                                    .GetMethodBody()
                                    ?.LocalVariables.Select(local => local.LocalType)
                                    .Append(method.ReturnType)
                                ?? []
                            )
                    )
            );

        Assert.All(checker.GetReferencedAssemblies(), name => Assert.StartsWith("System", name.Name));
        Assert.Empty(
            held.Select(type => type.Name)
                .Concat(
                    metadata.TypeReferences.Select(type => metadata.GetString(metadata.GetTypeReference(type).Name))
                )
                .Intersect(["Double", "Single", "Half", "Decimal"])
        );
    }

    private static void AssertRefusedEarly(JsonNode proof)
    {
        Expect.Error("ProofTooLarge", () => ProofSamples.Check(proof), "steps");
        Assert.InRange(Work.Spent, 0, Work.Limit / 100);
    }
}
