using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Formats.Exports;

/// <summary>A code of binary trees with master nodes, in C. The encoder and the decoder walk the same <see cref="TreeTables"/>.</summary>
internal abstract class TreeHeader<TCode> : CodeHeader<TCode>
    where TCode : LosslessCode
{
    private const string Walk = """
        static inline void name_enter(name_walk *walk, uint32_t tree)
        {
            walk->first = (name_index)name_first_leaves[tree];
            walk->count = (name_index)(name_first_leaves[tree + 1u] - walk->first);
            walk->fork = (name_index)(walk->first - tree);
        }

        static inline void name_descend(name_walk *walk, unsigned right)
        {
            uint32_t left = name_left_counts[walk->fork];
            walk->fork = (name_index)(walk->fork + (right ? left : 1u));
            walk->first = (name_index)(walk->first + (right ? left : 0u));
            walk->count = (name_index)(right ? walk->count - left : left);
        }

        /* At a master node of degree d, d + 1 zeros lead left, and its own leaf is on the right. Any other fork gives 0. */
        static inline unsigned name_degree_at(const name_walk *walk)
        {
            uint32_t left = name_left_counts[walk->fork];
            return left + 1u == walk->count ? name_degrees[walk->first + left] : 0u;
        }
        """;

    private const string TakeRawBits = """
        if (rank >= NAME_SYMBOL_COUNT) {
                if (!name_can_escape((uint32_t)symbol)) return NAME_UNKNOWN_SYMBOL;
                encoder->raw = (uint32_t)symbol;
                encoder->raw_count = NAME_ESCAPE_BITS;
                rank = NAME_SYMBOL_COUNT;
            }
        """;

    private const string WriteRawBits = """
        if (encoder->raw_count == 0u) return 0;
            name_push(&encoder->queue, (unsigned)(encoder->raw >> --encoder->raw_count) & 1u, 1u);
            return 1;
        """;

    private const string ReadRawBits = """
        if (rank < NAME_SYMBOL_COUNT) {
                *symbol = name_symbol_of(rank);
            } else {
                for (; decoder->raw_count < NAME_ESCAPE_BITS; decoder->raw_count++) {
                    if (!name_fill(queue, 1u, bytes, size, at)) return NAME_INPUT_ENDS;
                    decoder->raw = decoder->raw << 1 | name_pull(queue, 1u);
                }
                *symbol = name_escaped(decoder->raw);
                if (!name_can_escape((uint32_t)*symbol) || name_rank_of(*symbol) < NAME_SYMBOL_COUNT) return NAME_NO_CODEWORD;
                decoder->raw = decoder->raw_count = 0;
            }
        """;

    protected sealed override (string Type, string Plural) Unit => CBits.Unit;

    /// <summary>The codewords of each tree, which need not have every symbol. Coding starts in the first.</summary>
    protected abstract IEnumerable<IEnumerable<TreeWord>> TreesOf(TCode code);

    protected sealed override void WriteSteps(TCode code, CFile file)
    {
        AifvEscape? escape = EscapeOf(code);
        int rankCount = code.SymbolCount + (escape is null ? 0 : 1);
        var tables = new TreeTables();
        foreach (IEnumerable<TreeWord> tree in TreesOf(code))
        {
            file.RequireRoom((long)tables.Starts.Count * rankCount + (3L * tables.Leaves.Count));
            tables.Add(tree);
        }

        file.Define("RANK_COUNT", rankCount, "The symbols, and after them the escape if there is one.");
        WriteTables(tables, rankCount, file);
        CBits.WriteQueue(
            file,
            tables
                .Leaves.OfType<TreeWord>()
                .Max(word => word.Bits.Length + (word.Rank == code.SymbolCount ? escape!.Bits : 0))
        );
        file.Typedef("index", "The number of a leaf, a fork or a tree.", [tables.Leaves.Count]);
        file.Struct(
            "walk",
            "A subtree: its top fork, its first leaf and its number of leaves.",
            new("name_index", "fork"),
            new("name_index", "first"),
            new("name_index", "count")
        );
        CField[] shared =
        [
            CBits.Queue,
            new("name_walk", "walk"),
            new("name_index", "tree"),
            .. escape is null ? [] : new CField[] { new("uint32_t", "raw"), new("uint8_t", "raw_count") },
        ];
        file.States([.. shared, new("name_index", "leaf")], [.. shared, Left]);
        file.Add(Walk);
        file.Add(StepsFor(escape is not null));
        file.Add(CBits.Steps);
    }

    private static void WriteTables(TreeTables tables, int rankCount, CFile file)
    {
        var places = new List<int>();
        foreach (var (start, end) in tables.Starts.Zip(tables.Starts.Skip(1)))
        {
            int row = places.Count;
            places.AddRange(Enumerable.Repeat(end - start, rankCount));
            for (int leaf = start; leaf < end; leaf++)
            {
                if (tables.Leaves[leaf] is { } word)
                {
                    places[row + word.Rank] = leaf - start;
                }
            }
        }

        file.Table("first_leaves", "The first leaf of each tree, and last the end of them all.", tables.Starts);
        file.Table(
            "left_counts",
            "The number of leaves to the left of each fork. A fork comes before those below it.",
            tables.LeftCounts
        );
        file.Table("places", "The leaf of each rank within each tree, or the tree's end if it has none.", places);
        file.Table(
            "ranks",
            "The rank on each leaf, or NAME_RANK_COUNT if it has none.",
            tables.Leaves.Select(word => word?.Rank ?? rankCount)
        );
        file.Table("next_trees", "The tree that follows each leaf.", tables.Leaves.Select(word => word?.NextTree ?? 0));
        if (tables.Leaves.TrueForAll(word => word?.Degree == word?.NextTree))
        {
            file.Add("#define name_degrees name_next_trees");
        }
        else
        {
            file.Table(
                "degrees",
                "The degree of each leaf's codeword.",
                tables.Leaves.Select(word => word?.Degree ?? 0)
            );
        }
    }

    private static string StepsFor(bool hasEscape) =>
        $$"""
            static inline name_status name_encoder_take(name_encoder *encoder, name_symbol symbol)
            {
                uint32_t rank = name_rank_of(symbol), tree = encoder->tree, leaf = name_first_leaves[tree];
                {{(hasEscape ? TakeRawBits : "if (rank >= NAME_SYMBOL_COUNT) return NAME_UNKNOWN_SYMBOL;")}}
                leaf += name_places[tree * NAME_RANK_COUNT + rank];
                if (leaf == name_first_leaves[tree + 1u]) return NAME_UNKNOWN_SYMBOL;
                name_enter(&encoder->walk, tree);
                encoder->leaf = (name_index)leaf;
                encoder->tree = (name_index)name_next_trees[leaf];
                return NAME_SUCCESS;
            }

            static inline int name_encoder_refill(name_encoder *encoder)
            {
                name_walk *walk = &encoder->walk;
                if (walk->count > 1u) {
                    unsigned degree = name_degree_at(walk);
                    unsigned right = encoder->leaf >= (uint32_t)walk->first + name_left_counts[walk->fork];
                    if (degree == 0u || !right) name_push(&encoder->queue, right, degree + 1u);
                    name_descend(walk, right);
                    return 1;
                }
                {{(hasEscape ? WriteRawBits : "return 0;")}}
            }

            static inline int name_encoder_close(name_encoder *encoder) { return name_pad(&encoder->queue); }

            static inline name_status name_decoder_step(
                name_decoder *decoder, const uint8_t *bytes, size_t size, size_t *at, int has_ended, name_symbol *symbol)
            {
                name_walk *walk = &decoder->walk;
                name_queue *queue = &decoder->queue;
                uint32_t rank;
                if (walk->count == 0u) name_enter(walk, decoder->tree);
                while (walk->count > 1u) {
                    /* At a master node, a one among the next bits or their end says that its symbol is meant. */
                    unsigned degree = name_degree_at(walk), right;
                    if (queue->bits == 0u && !name_fill(queue, degree + 1u, bytes, size, at) && (degree == 0u || !has_ended)) {
                        return NAME_INPUT_ENDS;
                    }
                    right = queue->count <= degree || queue->bits >> (queue->count - degree - 1u) != 0;
                    if (degree == 0u || !right) name_pull(queue, degree + 1u);
                    name_descend(walk, right);
                }
                rank = name_ranks[walk->first];
                if (rank == NAME_RANK_COUNT) return NAME_NO_CODEWORD;
                {{(hasEscape ? ReadRawBits : "*symbol = name_symbol_of(rank);")}}
                decoder->tree = (name_index)name_next_trees[walk->first];
                walk->count = 0;
                return NAME_SUCCESS;
            }
            """;
}
