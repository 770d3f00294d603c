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
    private const int LengthBits = 16;
    private const int StateBits = 6;

    /// <summary>By tree and symbol, from <see cref="Entry"/>. Two trees need none.</summary>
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

    public static int BitsPerMove(int treeCount) => treeCount == 2 ? 32 : 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static EncodeEntry Entry(in Word word) =>
        new(word.Length <= Word.MostBits ? (uint)word.Length : TooLong, word.Bits);

    /// <summary>The state after a word. With two trees there is room for its length and a short codeword too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Move(in Word word, int tree, int treeCount)
    {
        uint move = (uint)(word.Degree * BitsPerMove(treeCount));
        if (treeCount == 2)
        {
            move |=
                word.Length <= 32 - LengthBits
                    ? (word.Bits << LengthBits) | ((uint)word.Length << StateBits)
                    : TooLong << StateBits;
        }

        return (ulong)move << (tree * BitsPerMove(treeCount));
    }

    public void Run<TSymbol>(int treeCount, bool isLong)
        where TSymbol : unmanaged =>
        Input = (treeCount, isLong) switch
        {
            (1, true) => Run<TSymbol, OneTree, Yes>(),
            (1, false) => Run<TSymbol, OneTree, No>(),
            (2, true) => Run<TSymbol, TwoTrees, Yes>(),
            (2, false) => Run<TSymbol, TwoTrees, No>(),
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
            sum = (sum + count) & ((1 << (LengthBits - StateBits)) - 1);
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
        /// <summary>Adds a symbol's codeword. Only the lowest ten bits of the count stay true.</summary>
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
            state = moves[symbol] >> (int)state;
            ulong length = state >> StateBits;
            count += length;
            bits <<= (int)length;
            bits |= (uint)state >> LengthBits;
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
