using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Contexts.Sources;

/// <summary>Makes a source of a Markov chain. Each state is a context, and also the symbol that leads there.</summary>
internal static class ChainSource
{
    // The symbols' overall weights only order them and serve a message's first symbol, so they need not be exact.
    private const long ShareUnit = 1_000_000_000;

    public static ContextSource Of(ListedProblem chain)
    {
        if (chain.Annotations.RowlessStates is [var rowless, ..])
        {
            throw rowless.Fault();
        }

        StateRows rows = chain.Rows;
        int[] states = [.. Enumerable.Range(0, chain.TypeCount)];
        if (Array.FindIndex(states, state => rows.CountOf(state) > 1) is >= 0 and int chooser)
        {
            throw ContextErrors.ChainHasChoices.With(
                $"A source is a chain without choices, but {VisibleText.Quote(chain.TypeNames[chooser])} has {rows.CountOf(chooser)} actions. Keep one for each state."
            );
        }

        ContextSource.CheckSize(states.Length, states.Length, rows.EntryCount);
        double[] shares = ChainAnalyser
            .Analyse<double>(Array.ConvertAll(states, state => rows.StateOf(state, state)))
            .Distribution;
        Fraction[] weights = Array.ConvertAll(shares, share => new Fraction(
            Math.Max(1, (long)Math.Round(share * ShareUnit)),
            ShareUnit
        ));
        var symbols = new AifvSource(
            AifvSource.KindOf(chain.TypeNames),
            chain.TypeNames.Zip(weights, KeyValuePair.Create<object, Fraction>)
        )
        {
            IsNumeric = chain.TypeNames.All(name => SymbolValues.NumberIn(name) is not null),
        };
        var contexts = new ContextList(symbols);
        foreach (int state in states)
        {
            contexts.Add(
                chain.TypeNames[state],
                [.. rows.TargetsOf(state).ToArray().Zip(rows.ExactOf(state).Probabilities, EmissionOf)]
            );
        }

        // A message may begin with any state's name, so the start must have them all.
        int start = states
            .Prepend(chain.Annotations.InitialState ?? 0)
            .FirstOrDefault(state => rows.TargetsOf(state).Length == states.Length, states.Length);
        if (start == states.Length)
        {
            contexts.Add(ContextList.StartName, [.. states.Zip(weights, EmissionOf)]);
        }

        return contexts.Build(order: 1, start);

        Emission EmissionOf(int state, Fraction weight) => new(symbols.RankOf(chain.TypeNames[state]), weight, state);
    }
}
