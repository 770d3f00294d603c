# A source. Its best code of two trees costs 313/180 bits a symbol, where Huffman's needs 1.8.
treeCount: 2
symbols: { a: 0.45, b: 0.3, c: 1/5, d: 0.05 }
