format: aifv-source/1
treeCount: 4
symbolKind: byte
symbols:
  "10": 7
  "255": 1/3
