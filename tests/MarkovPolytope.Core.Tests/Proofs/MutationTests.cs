using System.Numerics;
using System.Text.Json.Nodes;
using MarkovPolytope.Proofs;

namespace MarkovPolytope.Tests.Proofs;

/// <summary>Changes each field of valid proofs. What the checker still derives from a mutant must be true of that mutant.</summary>
public class MutationTests
{
    private static readonly Fraction Nudge = new(1, BigInteger.Pow(10, 8));

    public static TheoryData<string> Names =>
        [.. ProofSamples.Names.Where(name => !name.StartsWith("context", StringComparison.Ordinal))];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_mutant_is_rejected_or_its_bounds_are_confirmed_by_enumeration(string name)
    {
        JsonNode proof = ProofSamples.Named(name);
        var truths = new Dictionary<string, (Fraction Optimum, Fraction? Answer)>();
        var (rejected, confirmed) = (0, 0);
        foreach (string change in Mutants(proof).Prepend("nothing"))
        {
            ProofResult? result = CheckOrNull(proof);
            rejected += result?.IsValid == true ? 0 : 1;
            if (result?.ExactLowerBound is null && result?.ExactUpperBound is null)
            {
                Assert.NotEqual(true, result?.IsValid);
                continue;
            }

            string subject = $"{proof["question"]}{proof["problem"]}{proof["answer"]}";
            var (optimum, answer) = truths[subject] =
                truths.TryGetValue(subject, out var known) ? known
                : proof["question"] is null ? EnumeratedCodes.Values(proof)
                : new EnumeratedQuestion(proof).Values();
            Assert.True(answer is not null, $"The answer does not count after a change to {change}.");
            (Fraction? Lower, Fraction? Upper)[] ranges =
            [
                (result!.ExactLowerBound, result.ExactUpperBound),
                result.IsValid ? (Claimed("lower"), Claimed("upper")) : (null, null),
            ];
            Assert.All(ranges, range =>
                Assert.All((Fraction[])[optimum, answer.Value], value =>
                    Assert.False(
                        value < range.Lower - EnumeratedQuestion.Error
                            || value > range.Upper + EnumeratedQuestion.Error,
                        $"{value.ToDouble()} is outside {range} after a change to {change}."
                    )
                )
            );
            confirmed++;
        }

        Assert.InRange(rejected, 50, int.MaxValue);
        Assert.InRange(confirmed, 5, int.MaxValue);

        Fraction? Claimed(string side) =>
            proof["claim"]![side] is { } text ? EnumeratedQuestion.Number(text) : (Fraction?)null;
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_claim_that_is_moved_by_1e_8_fails(string name)
    {
        foreach (int side in (int[])[-1, 1])
        {
            JsonNode proof = ProofSamples.Named(name);
            foreach (string key in (string[])["lower", "upper"])
            {
                proof["claim"]![key] = (
                    EnumeratedQuestion.Number(proof["claim"]![key]) * (1 + (side * Nudge))
                ).ToString();
            }

            Assert.False(ProofSamples.Check(proof).IsValid);
        }
    }

    private static ProofResult? CheckOrNull(JsonNode proof)
    {
        try
        {
            return ProofSamples.Check(proof);
        }
        catch (MarkovPolytopeException error) when (error.ErrorId == "NotAProof")
        {
            return null;
        }
    }

    /// <summary>Makes one change after another in place, and undoes each before the next.</summary>
    private static IEnumerable<string> Mutants(JsonNode node)
    {
        JsonNode[] children =
            node is JsonObject map ? [.. map.Select(pair => pair.Value!)]
            : node is JsonArray list ? [.. list!]
            : [];
        foreach (JsonNode child in children)
        {
            string place = child.GetPath();
            foreach (JsonNode? other in Others(child))
            {
                JsonNode standIn = other ?? "";
                child.ReplaceWith(standIn);
                var (parent, key) = (standIn.Parent!, standIn.Parent is JsonObject ? standIn.GetPropertyName() : null);
                if (other is null && key is not null)
                {
                    parent[key] = null;
                    yield return $"{place}, which was dropped";
                    parent[key] = child;
                    continue;
                }

                yield return $"{place}, which became {standIn.ToJsonString()}";
                standIn.ReplaceWith(child);
            }

            foreach (string change in Mutants(child))
            {
                yield return change;
            }
        }
    }

    private static IEnumerable<JsonNode?> Others(JsonNode node)
    {
        yield return null;
        if (node is JsonArray list)
        {
            for (int at = 0; at < list.Count; at++)
            {
                yield return new JsonArray([
                    .. list.Where((_, index) => index != at).Select(item => item!.DeepClone()),
                ]);
                yield return new JsonArray([
                    .. list.Select((item, index) => list[index == at ? (at + 1) % list.Count : index]!.DeepClone()),
                ]);
            }

            yield return new JsonArray([.. list.Concat(list.Take(1)).Select(item => item!.DeepClone())]);
        }

        IEnumerable<JsonNode> values =
            node is not JsonValue value ? []
            : value.TryGetValue(out bool flag) ? [!flag]
            : value.TryGetValue(out int index) ? [index - 1, index + 1]
            : Texts((string)value!, node.GetPath()).Select(text => (JsonNode)text);
        foreach (JsonNode other in values)
        {
            yield return other;
        }
    }

    private static IEnumerable<string> Texts(string text, string place)
    {
        if (((string[])["codewords", ".mode[", "paths", "letters"]).Any(place.Contains))
        {
            return
            [
                text + "0",
                text + "1",
                text + "a",
                "0" + text,
                .. text == "" ? [] : (string[])[text[..^1], text[..^1] + (char)(text[^1] ^ 1)],
            ];
        }

        return !text.All("-/0123456789".Contains) || text == ""
                ? ["aivf", "no-empty-word", "tunstall", "aifv", "channel"]
            : Fraction.Parse(text) is var number
                ? ((Fraction[])[number + 1, number - 1, -number, 2 * number, number * (1 + Nudge)])
                    .Where(other => other.Sign != 0 || !place.Contains("source"))
                    .Select(other => other.ToString())
            : [];
    }
}
