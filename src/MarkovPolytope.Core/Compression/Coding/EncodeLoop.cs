using System.Buffers.Binary;
using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Compression.Coding;

/// <summary>The encoder's inner loop. It stops at the end, or before a batch of symbols that overflows one store.</summary>
internal unsafe struct EncodeLoop
{
    public const int ShortBatch = 5;
    public const int LongBatch = 8;

    // A word that an entry cannot hold has this length in it, which stops the loop.
    private const int TooLong = 64;

    /// <summary>By tree and symbol, from <see cref="Entry"/>.</summary>
    public EncodeEntry* Entries;

    /// <summary>By symbol, the sum of a <see cref="Move"/> for each tree. One tree needs none.</summary>
    /// <remarks>The next state is one shift away, so no load waits for another.</remarks>
    public ulong* Moves;

    /// <summary>The entries of one tree.</summary>
    public nuint Stride;
    public void* Input;
    public void* End;
    public byte* Output;

    /// <summary>Its lowest six bits are the shift that picks the move of the next symbol's tree.</summary>
    public ulong State;

    /// <summary>Its lowest <see cref="Count"/> bits, fewer than 8, are yet to be written.</summary>
    public ulong Bits;
    public ulong Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nuint IndexOf<TSymbol>(TSymbol symbol)
        where TSymbol : unmanaged =>
        typeof(TSymbol) == typeof(byte)
            ? Unsafe.BitCast<TSymbol, byte>(symbol)
            : Unsafe.BitCast<TSymbol, ushort>(symbol);

    /// <summary>For two trees of bytes, a state times 8 is where its entries start, which takes no multiplication.</summary>
    public static int BitsPerMove(int treeCount, int width) => (treeCount, width) == (2, 1) ? 32 : 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static EncodeEntry Entry(in Word word) =>
        new(word.Length <= Word.MostBits ? (uint)word.Length : TooLong, word.Bits);

    /// <summary>The state after a word, in its tree's place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Move(in Word word, int tree, int moveBits) =>
        (ulong)(word.Degree * moveBits) << (tree * moveBits);

    public void Run<TSymbol>(int treeCount, bool isLong)
        where TSymbol : unmanaged =>
        Input = (treeCount, isLong) switch
        {
            (1, true) => Run<TSymbol, OneTree, Yes>(),
            (1, false) => Run<TSymbol, OneTree, No>(),
            (2, true) when sizeof(TSymbol) == 1 => Run<TSymbol, TwoTrees, Yes>(),
            (2, false) when sizeof(TSymbol) == 1 => Run<TSymbol, TwoTrees, No>(),
            (_, true) => Run<TSymbol, ManyTrees, Yes>(),
            (_, false) => Run<TSymbol, ManyTrees, No>(),
        };

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private TSymbol* Run<TSymbol, TTrees, TIsLong>()
        where TSymbol : unmanaged
        where TTrees : struct, ITrees
        where TIsLong : struct, IChoice
    {
        EncodeEntry* entries = Entries;
        ulong* moves = Moves;
        nuint stride = Stride;
        byte* output = Output;
        ulong state = State,
            bits = Bits,
            count = Count;
        var input = (TSymbol*)Input;
        for (void* end = End; input < end; input += TIsLong.Value ? LongBatch : ShortBatch)
        {
            // A batch is put together by itself, so that it need not wait for the one before.
            ulong newState = state,
                newBits = 0,
                sum = 0;
            TTrees.Append(IndexOf(input[0]), entries, moves, stride, ref newState, ref newBits, ref sum);
            TTrees.Append(IndexOf(input[1]), entries, moves, stride, ref newState, ref newBits, ref sum);
            TTrees.Append(IndexOf(input[2]), entries, moves, stride, ref newState, ref newBits, ref sum);
            TTrees.Append(IndexOf(input[3]), entries, moves, stride, ref newState, ref newBits, ref sum);
            TTrees.Append(IndexOf(input[4]), entries, moves, stride, ref newState, ref newBits, ref sum);
            if (TIsLong.Value)
            {
                TTrees.Append(IndexOf(input[5]), entries, moves, stride, ref newState, ref newBits, ref sum);
                TTrees.Append(IndexOf(input[6]), entries, moves, stride, ref newState, ref newBits, ref sum);
                TTrees.Append(IndexOf(input[7]), entries, moves, stride, ref newState, ref newBits, ref sum);
            }

            newBits |= bits << (int)sum;
            sum += count;
            if (sum >= 64)
            {
                break;
            }

            ulong aligned = newBits << -(int)sum;
            Unsafe.WriteUnaligned(
                output,
                BitConverter.IsLittleEndian ? BinaryPrimitives.ReverseEndianness(aligned) : aligned
            );
            output += sum >> 3;
            state = newState;
            bits = newBits;
            count = sum & 7;
        }

        Output = output;
        State = state;
        Bits = bits;
        Count = count;
        return input;
    }

    private interface ITrees
    {
        /// <summary>Adds a symbol's codeword.</summary>
        static abstract void Append(
            nuint symbol,
            EncodeEntry* entries,
            ulong* moves,
            nuint stride,
            ref ulong state,
            ref ulong bits,
            ref ulong count
        );
    }

    private readonly struct OneTree : ITrees
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Append(
            nuint symbol,
            EncodeEntry* entries,
            ulong* moves,
            nuint stride,
            ref ulong state,
            ref ulong bits,
            ref ulong count
        )
        {
            Debug.Assert(symbol < stride, "The symbol has an entry.");
            ulong length = entries[symbol].Length;
            count += length;
            bits <<= (int)length;
            bits |= entries[symbol].Bits;
        }
    }

    private readonly struct TwoTrees : ITrees
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Append(
            nuint symbol,
            EncodeEntry* entries,
            ulong* moves,
            nuint stride,
            ref ulong state,
            ref ulong bits,
            ref ulong count
        )
        {
            Debug.Assert(symbol < stride, "The symbol has an entry.");
            nuint index = symbol + (8 * (nuint)(byte)state);
            state = moves[symbol] >> (int)state;
            ulong length = entries[index].Length;
            count += length;
            bits <<= (int)length;
            bits |= entries[index].Bits;
        }
    }

    private readonly struct ManyTrees : ITrees
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Append(
            nuint symbol,
            EncodeEntry* entries,
            ulong* moves,
            nuint stride,
            ref ulong state,
            ref ulong bits,
            ref ulong count
        )
        {
            Debug.Assert(symbol < stride, "The symbol has an entry.");
            OneTree.Append(
                symbol,
                (EncodeEntry*)((byte*)entries + ((byte)state * stride)),
                moves,
                stride,
                ref state,
                ref bits,
                ref count
            );
            state = moves[symbol] >> (int)state;
        }
    }
}

/// <summary>A codeword for the inner loop. Two loads cost it less than a shift to take them apart.</summary>
internal readonly record struct EncodeEntry(uint Length, uint Bits);
