namespace MarkovPolytope.Aifv.Search;

/// <summary>One question to the search: which tree of this type is cheapest when slots cost this much?</summary>
internal sealed record TreeTask(RankedProbabilities Symbols, SlotOrder Slots, SlotWindow Window, int Type);
