using MarkovPolytope.Aifv;
using MarkovPolytope.Parsing;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Parsing;

public class ParsingDesignTests
{
    private static readonly AifvSource Example = KnownOptima.SourceOf([6L, 3, 1]);

    public static TheoryData<string> LargeSources =>
        [.. KnownParses.All.Large.Select(large => large.Source).Distinct()];

    [Fact]
    public void A_design_takes_no_discount() =>
        Expect.Error("InvalidOption", () =>
            ParsingCode.Design(KnownOptima.SourceOf([6L, 3, 1]), 7, options: new() { Discount = 0.5 })
        );

    [Fact]
    public void Weights_6_3_1_with_7_words_give_703_over_334()
    {
        ParsingCode code = ParsingCode.Design(Example, 7);
        Assert.Equal("703/334", code.ExactParseLength.ToString());
        Assert.Equal(1.96, code.TunstallParseLength!.Value, 1e-14);
        Assert.Equal(Math.Log2(7) * 334 / 703, code.Cost, 1e-14);
        Assert.Equal(code.Cost, code.Steps[^1].UpperBound, 1e-12);
        Assert.True(code.IsOptimal);
    }

    [Theory]
    [InlineData(SolveMethod.Auto, false)]
    [InlineData(SolveMethod.Auto, true)]
    [InlineData(SolveMethod.Iterative, false)]
    [InlineData(SolveMethod.Ellipsoid, false)]
    public void Small_known_optima_are_met_exactly(SolveMethod method, bool exact) =>
        Assert.All(KnownParses.All.Small, small =>
        {
            var options = new SolveOptions { Method = method, Exact = exact };
            var code = ParsingCode.Design(
                KnownOptima.SourceOf(small.Weights),
                small.Words,
                FormOf(small.EmptyWord),
                options
            );
            Assert.Equal(small.Exact, code.ExactParseLength.ToString());
            Assert.True(code.IsOptimal);
        });

    [Theory]
    [InlineData(SolveMethod.BinarySearch)]
    [InlineData(SolveMethod.Exhaustive)]
    public void The_methods_for_tiny_problems_meet_the_known_optima(SolveMethod method) =>
        Assert.All(KnownParses.All.Small.Where(small => small is { Weights.Length: 3, Words: < 7 }), small =>
        {
            var options = new SolveOptions { Method = method };
            var code = ParsingCode.Design(
                KnownOptima.SourceOf(small.Weights),
                small.Words,
                FormOf(small.EmptyWord),
                options
            );
            Assert.Equal(small.Exact, code.ExactParseLength.ToString());
            Assert.True(code.IsOptimal);
        });

    [Theory]
    [MemberData(nameof(LargeSources))]
    [Trait("Speed", "Slow")]
    public void Large_known_optima_are_proved(string name) =>
        Assert.All(KnownParses.All.Large.Where(large => large.Source == name), large =>
        {
            var code = ParsingCode.Design(KnownOptima.Named(name).ToSource(), large.Words, FormOf(large.EmptyWord));
            Assert.Equal(large.Length, code.ParseLength, 2e-12 * large.Length);
            Assert.True(code.IsOptimal);
        });

    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 40, MemberType = typeof(RandomInputs))]
    public void A_code_keeps_to_the_definition_and_has_the_length_it_claims(int seed)
    {
        var random = new Random(seed);
        AifvSource source = RandomInputs.Source(random, random.Next(2, 8));
        var form = (ParsingForm)random.Next(3);
        int wordCount = random.Next(form == ParsingForm.Aivf ? 2 : source.Count, 60);
        var (code, defined) = (ParsingCode.Design(source, wordCount, form), new DefinedParsing(source));

        foreach (ParsingTree tree in code.Trees)
        {
            string[] words = defined.WordsOf(tree);
            int unused = form == ParsingForm.Tunstall ? (wordCount - 1) % (source.Count - 1) : 0;
            Assert.Equal(Enumerable.Range(0, wordCount - unused), tree.Words.Select(word => word.Index));
            Assert.Equal(defined.NextTrees(tree.Type, words), tree.Words.Select(word => word.NextTree));
            Assert.Equal(words.Order(StringComparer.Ordinal), words);
            Assert.True(form == ParsingForm.Aivf || !words.Contains(""));
            Expect.Close(
                defined.Probabilities(tree.Type, words).Select(chance => chance.ToDouble()),
                tree.Words.Select(word => word.Probability),
                1e-13
            );
        }

        PlainState[] chain =
        [
            .. code.Trees.Select(tree => defined.StateOf(tree.Type, defined.WordsOf(tree), code.Trees.Count)),
        ];
        Fraction length = -ExactReference.CostFromEachStart(chain)[0];
        Assert.True(ExactReference.Agree(length, code.ExactParseLength!.Value));
        Assert.Equal(length.ToDouble(), code.ParseLength, 1e-12);
        Assert.True(code.IsOptimal);
        Assert.True(code.Cost >= source.Entropy - 1e-12);
        if (wordCount < source.Count)
        {
            Assert.Null(code.TunstallParseLength);
            return;
        }

        Fraction tunstall = defined.TunstallLength(wordCount);
        Assert.Equal(tunstall.ToDouble(), code.TunstallParseLength!.Value, 1e-12);
        Assert.True(
            form == ParsingForm.Tunstall ? code.ExactParseLength == tunstall : code.ExactParseLength >= tunstall
        );
    }

    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 16, MemberType = typeof(RandomInputs))]
    public void Small_codes_agree_with_enumeration(int seed)
    {
        var random = new Random(seed);
        AifvSource source = RandomInputs.Source(random, random.Next(2, 6));
        var (wordCount, defined) = (random.Next(2, 8), new DefinedParsing(source));
        bool emptyWord = wordCount < source.Count || seed % 2 == 0;
        PlainState[][] states =
        [
            .. Enumerable
                .Range(0, source.Count - 1)
                .Select(type =>
                    defined
                        .AllTrees(type, wordCount, emptyWord)
                        .Select(words => defined.StateOf(type, words, source.Count - 1))
                        .ToArray()
                ),
        ];

        var code = ParsingCode.Design(source, wordCount, FormOf(emptyWord), new SolveOptions { Exact = true });

        Assert.True(ExactReference.Agree(-ExactReference.BestByImprovement(states), code.ExactParseLength!.Value));
        Assert.All(code.Trees, tree =>
            Assert.Equal(states[tree.Type].Length, code.Problem.EnumerateStates(tree.Type)!.Count())
        );
    }

    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 30, MemberType = typeof(RandomInputs))]
    public void Designs_agree_with_the_plain_program(int seed)
    {
        var random = new Random(seed);
        AifvSource source = RandomInputs.Source(random, random.Next(3, 24));
        var problem = new ParsingProblem(source, random.Next(source.Count, 500), FormOf(seed % 2 == 0));
        double expected = ChainSolver.Solve(new PlainParsingProgram(problem)).Reward;

        MarkovSolution solution = ChainSolver.Solve(problem, new SolveOptions { Exact = source.Count < 7 });

        Assert.Equal(expected, solution.Reward, 2e-12 * expected);
        Assert.True(solution.IsOptimal);
    }

    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 24, MemberType = typeof(RandomInputs))]
    public void Designs_for_a_few_common_symbols_and_many_equal_ones_agree_with_the_plain_program(int seed)
    {
        var random = new Random(seed);
        var (common, weight) = (random.Next(1, 5), random.NextInt64(2, 3_000));
        AifvSource source = KnownOptima.SourceOf(
            Enumerable.Range(0, random.Next(8, 60)).Select(rank => rank < common ? weight : 1)
        );
        var problem = new ParsingProblem(source, random.Next(200, 1_500), FormOf(seed % 2 == 0));
        double expected = ChainSolver.Solve(new PlainParsingProgram(problem)).Reward;

        MarkovSolution solution = ChainSolver.Solve(problem);

        Assert.Equal(expected, solution.Reward, 2e-12 * expected);
        Assert.True(solution.IsOptimal);
    }

    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 30, MemberType = typeof(RandomInputs))]
    public void A_search_that_ends_early_has_a_true_gap_and_is_no_worse_than_Tunstall(int seed)
    {
        var random = new Random(seed);
        AifvSource source = RandomInputs.Source(random, random.Next(3, 30));
        int wordCount = random.Next(2, 300);
        SolveOptions options = (seed % 3) switch
        {
            0 => new() { TimeLimit = TimeSpan.Zero },
            1 => new() { WorkBudget = 0 },
            _ => new() { Tolerance = 0.01 },
        };

        ParsingCode early = ParsingCode.Design(source, wordCount, ParsingForm.Aivf, options);

        Assert.InRange(ParsingCode.Design(source, wordCount).Cost, early.LowerBound - 1e-11, early.Cost + 1e-11);
        Assert.True(early.ParseLength >= (early.TunstallParseLength ?? 0) - 1e-11);
        Assert.True(options.Tolerance == 0 || early.Gap <= options.Tolerance);
        Assert.Equal(early.IsOptimal, early.Gap <= 1.001e-12 * early.Cost);
    }

    [Theory]
    [InlineData(ParsingForm.Aivf)]
    [InlineData(ParsingForm.NoEmptyWord)]
    [InlineData(ParsingForm.Tunstall)]
    public void One_symbol_is_coded_by_the_lengths_of_its_runs(ParsingForm form)
    {
        ParsingCode code = ParsingCode.Design(KnownOptima.SourceOf([0L, 5, 0]), 4, form);
        Assert.Equal([1, 2, 3, 4], Assert.Single(code.Trees).Words.Select(word => word.Symbols.Count));
        Assert.Equal(((Fraction?)4, 0.5, true), (code.ExactParseLength, code.Cost, code.IsOptimal));
    }

    [Theory]
    [InlineData(3, 81, 4)]
    [InlineData(16, 4_096, 3)]
    [InlineData(2, 65_536, 16)]
    public void Equal_weights_with_a_power_of_words_reach_the_entropy(int symbols, int wordCount, int length)
    {
        ParsingCode code = ParsingCode.Design(KnownOptima.SourceOf(Enumerable.Repeat(1L, symbols)), wordCount);
        Assert.Equal(length, code.ExactParseLength);
        Assert.True(code.IsOptimal);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-17)]
    [InlineData(1e-290)]
    public void Very_rare_symbols_leave_the_longest_run_nearly_certain(double rare)
    {
        ParsingCode code = ParsingCode.Design(KnownOptima.SourceOf([1, 3 * rare, rare, rare]), 1_000);
        Assert.InRange(code.ParseLength, 990, 999 + 1e-9);
        Assert.True(code.IsOptimal);
    }

    [Theory]
    [InlineData(3, 1, ParsingForm.Aivf, "from 2 to 65,536, not 1.")]
    [InlineData(3, 65_537, ParsingForm.Aivf, "from 2 to 65,536, not 65,537.")]
    [InlineData(5, 4, ParsingForm.NoEmptyWord, "from 5 to 65,536, not 4. Without the empty word")]
    [InlineData(5, 4, ParsingForm.Tunstall, "from 5 to 65,536")]
    [InlineData(1_024, 40_000, ParsingForm.Aivf, "from 2 to 32,768")]
    public void A_word_count_out_of_range_is_told_the_range(
        int symbols,
        int wordCount,
        ParsingForm form,
        string range
    ) =>
        Expect.Error(
            "WordCountOutOfRange",
            () => ParsingCode.Design(KnownOptima.SourceOf(Enumerable.Repeat(1L, symbols)), wordCount, form),
            range
        );

    [Fact]
    public void Only_a_Tunstall_code_takes_thousands_of_symbols()
    {
        AifvSource source = KnownOptima.SourceOf(Enumerable.Repeat(1L, 3_000));
        Expect.Error("TooManySymbols", () => ParsingCode.Design(source), "2,048");
        Assert.Equal(1, ParsingCode.Design(source, 4_096, ParsingForm.Tunstall).ExactParseLength);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(200)]
    public void A_time_limit_ends_an_exact_proof_with_a_true_gap(int symbols)
    {
        AifvSource source = KnownOptima.SourceOf(Enumerable.Range(1, symbols).Select(rank => 1_000_000L / rank));
        var options = new SolveOptions { Exact = true, TimeLimit = TimeSpan.Zero };

        ParsingCode early = ParsingCode.Design(source, 1_024, ParsingForm.Aivf, options);

        Assert.Equal((false, SolveOutcome.OutOfTime), (early.IsOptimal, early.Outcome));
        Assert.InRange(ParsingCode.Design(source, 1_024).Cost, early.LowerBound - 1e-11, early.Cost + 1e-11);
    }

    [Fact]
    public void A_design_can_be_cancelled() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            ParsingCode.Design(Example, cancellation: new CancellationToken(canceled: true))
        );

    private static ParsingForm FormOf(bool emptyWord) => emptyWord ? ParsingForm.Aivf : ParsingForm.NoEmptyWord;
}
