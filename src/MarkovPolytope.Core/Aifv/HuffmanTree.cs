using System.Numerics;

namespace MarkovPolytope.Aifv;

internal static class HuffmanTree
{
    extension(AifvSource source)
    {
        /// <summary>The shape of the source's Huffman tree, from its exact weights.</summary>
        public TreeShape HuffmanShape => Huffman.ShapeOf<BigInteger>(source.WholeWeights);
    }
}
