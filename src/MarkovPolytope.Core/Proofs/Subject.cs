using System.Globalization;
using System.Numerics;
using System.Text;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Checker;
using MarkovPolytope.Contexts;

namespace MarkovPolytope.Proofs;

/// <summary>What a valid proof is about. When it is compared with a problem, names and exact numbers count, and their order does not.</summary>
internal static class Subject
{
    /// <returns>How they differ; null if they do not.</returns>
    public static string? Mismatch(Field proof, MarkovProblem problem, CancellationToken cancellation)
    {
        if (problem is ListedProblem { Rows.IsChain: true } chain && proof["kind"].Text() == "channel")
        {
            return Compare(
                OfSource,
                proof["problem"],
                new { source = CodeDrafts.SourceOf(ContextSource.FromChain(chain)) },
                cancellation
            );
        }

        var (kind, given) = problem is ListedProblem listed
            ? ("listed", ProblemJson.Of(listed))
            : CodeDrafts.ProblemOf(problem);
        Func<Field, IEnumerable<Fact>> facts = kind == "listed" ? OfListed : OfCode;
        return proof["kind"].Text() != kind
            ? "The proof is about another kind of problem."
            : Compare(facts, proof["problem"], given, cancellation);
    }

    public static string? Mismatch(Field proof, AifvSource source, CancellationToken cancellation) =>
        proof["kind"].Text() == "listed"
            ? "The proof is about a listed problem, and not a source."
            : Compare(OfSource, proof["problem"], new { source = CodeDrafts.SourceOf(source) }, cancellation);

    /// <summary>The question of a valid proof, with names in place of indices.</summary>
    public static string QuestionOf(Field proof)
    {
        Field problem = proof["problem"];
        if (proof.Find("question") is not { } question)
        {
            return string.Join(
                ", ",
                Settings(problem)
                    .Where(fact => fact.Content != "")
                    .Select(fact => $"{fact.About.Trim('\'')} {fact.Content}")
                    .Prepend($"the best {proof["kind"].Text()} code")
            );
        }

        string[] columns = problem["columns"].List(name => name.Text()),
            states = problem["states"].List(state => state["name"].Text()),
            labels = problem.Find("labels")?.List(label => label.Find("name")?.Text() ?? "") ?? [];
        string ColumnAt(Field index) => VisibleText.Quote(columns[index.Index()]);
        string Number(Field number) => number.Fraction().ToDouble().ToString(CultureInfo.InvariantCulture);
        string Members(Field set) =>
            VisibleText.List(
                (set.Find("labels")?.List(label => labels[label.Index()]) ?? []).Concat(
                    set.Find("states")?.List(state => states[state.Index()]) ?? []
                )
            );
        (string Key, Func<Field, string> Show)[] parts =
        [
            ("measure", ColumnAt),
            ("per", ColumnAt),
            ("until", Members),
            ("reach", Members),
            ("avoid", Members),
            ("discount", Number),
            ("horizon", steps => $"{steps.Index()}"),
            ("limits", limits =>
                VisibleText.List(limits.List(limit => limit), limit =>
                    $"{ColumnAt(limit["column"])} at most {Number(limit["most"])}"
                )
            ),
            ("start", start => VisibleText.Quote(states[start.Index()])),
        ];
        return string.Join(
            ", ",
            parts
                .Where(part => question.Find(part.Key) is not null)
                .Select(part => $"{part.Key} {part.Show(question[part.Key])}")
                .Prepend(question["maximize"].Flag() ? "maximize" : "minimize")
        );
    }

    private static string? Compare(
        Func<Field, IEnumerable<Fact>> factsOf,
        Field own,
        object given,
        CancellationToken cancellation
    )
    {
        Dictionary<Fact, int> wanted = ProofJson.Read(
            given,
            problem => factsOf(problem).ToDictionary(fact => fact, _ => 1),
            cancellation
        );
        Work.Start(cancellation);
        Fact? odd = factsOf(own).FirstOrDefault(fact => !wanted.Remove(fact)) ?? wanted.Keys.FirstOrDefault();
        return odd is null ? null : $"The proof is about another problem: they differ in {odd.About}.";
    }

    private static IEnumerable<Fact> OfListed(Field problem)
    {
        string[] columns = problem["columns"].List(name => name.Text()),
            names = problem["states"].List(state => state["name"].Text());
        Field[] labels = problem.Find("labels")?.List(label => label) ?? [];
        ILookup<int, string> Labelled(string key) =>
            labels
                .SelectMany(label => label[key].Indices(int.MaxValue), (label, at) => (label["name"].Text(), at))
                .ToLookup(pair => pair.at, pair => pair.Item1);
        var (ofStates, ofTransitions) = (Labelled("states"), Labelled("transitions"));
        yield return new Fact("their columns", Set(columns));
        yield return new Fact("their labels", Set(labels.Select(label => label["name"].Text())));
        var model = new ListedModel(problem);
        foreach (
            var (at, state) in problem["states"]
                .List(state => state)
                .Select(KeyValuePair.Create<Field, int>)
                .Select(pair => (pair.Value, pair.Key))
        )
        {
            yield return new Fact(
                $"state {VisibleText.Quote(names[at])}",
                List(
                    names[at],
                    Set(ofStates[at]),
                    Set(
                        model
                            .States[at]
                            .Zip(state["actions"].List(action => action.Find("name")?.Text() ?? ""), Describe)
                    )
                )
            );
        }

        string Describe(ListedAction action, string name) =>
            List(
                name,
                $"{action.Rate?.ToFraction()}",
                Set(columns.Zip(action.Values, (column, value) => List(column, $"{value.ToFraction()}"))),
                Set(
                    Shares(action.Weights)
                        .Select(
                            (share, i) =>
                                List(names[action.Targets[i]], share, Set(ofTransitions[action.FirstTransition + i]))
                        )
                )
            );
    }

    private static IEnumerable<Fact> Settings(Field problem) =>
        ((string[])["treeCount", "delay", "maxLength", "wordCount"])
            .Select(key => new Fact($"'{key}'", $"{problem.Find(key)?.Index()}"))
            .Append(new Fact("'form'", problem.Find("form")?.Text() ?? ""));

    private static IEnumerable<Fact> OfCode(Field problem) =>
        Settings(problem).Concat(OfEscapeAndChannel(problem)).Concat(OfSource(problem));

    private static IEnumerable<Fact> OfEscapeAndChannel(Field problem)
    {
        if (problem.Find("escape") is { } escape)
        {
            yield return new Fact(
                "their escapes",
                List(
                    $"{escape["bits"].Index()}",
                    Shares(problem["source"].List(context => context["weights"].Wholes())[0])
                        .ElementAt(escape["symbol"].Index())
                )
            );
        }

        if (problem.Find("channel") is { } channel)
        {
            var (letters, names) = (Letters.Read(channel), channel["states"].List(state => state["name"].Text()));
            yield return new Fact(
                "their channels",
                List(
                    names[0],
                    problem.Find("treeCount") is null ? "" : $"{letters.States[0][0].Name}",
                    Set(
                        letters.States.Select(
                            (state, at) =>
                                List(
                                    names[at],
                                    Set(
                                        state.Select(letter =>
                                            List(
                                                $"{letter.Name}",
                                                $"{new Fraction(letter.Cost, letters.Unit)}",
                                                names[letter.Next]
                                            )
                                        )
                                    )
                                )
                        )
                    )
                )
            );
        }
    }

    private static IEnumerable<Fact> OfSource(Field problem)
    {
        int? escape = problem.Find("escape")?["symbol"].Index();
        string[] names = problem["source"]
            .List(context => problem["source"].Count == 1 ? "" : context.Find("name")?.Text() ?? "");
        string[][] symbols = problem["source"].List(context => context["symbols"].List(symbol => symbol.Text()));
        return Context
            .Read(problem["source"])
            .Select(
                (context, at) =>
                {
                    int[] own = [.. Enumerable.Range(0, context.Count).Where(symbol => symbol != escape)];
                    return new Fact(
                        "their sources",
                        List(
                            names[at],
                            $"{at == 0}",
                            Set(
                                own.Zip(Shares([.. own.Select(symbol => context.Weights[symbol])]), (symbol, share) =>
                                    List(symbols[at][symbol], share, names[context.Next[symbol]])
                                )
                            )
                        )
                    );
                }
            );
    }

    private static IEnumerable<string> Shares(BigInteger[] weights)
    {
        BigInteger total = BigInteger.Max(1, weights.Aggregate(BigInteger.Zero, BigInteger.Add));
        Work.Spend(4 * weights.Length * Work.OfProduct(total.GetBitLength(), total.GetBitLength()));
        return weights.Select(weight => $"{new Fraction(weight, total)}");
    }

    /// <summary>Each text follows its length, so that no name can pass for a separator.</summary>
    private static string List(params IEnumerable<string> texts) =>
        texts
            .Aggregate(new StringBuilder(), (all, text) =>
            {
                Work.Spend(text.Length);
                return all.Append(text.Length).Append(':').Append(text);
            })
            .ToString();

    private static string Set(IEnumerable<string> texts) => List(texts.Order(StringComparer.Ordinal));

    private sealed record Fact(string About, string Content);
}
