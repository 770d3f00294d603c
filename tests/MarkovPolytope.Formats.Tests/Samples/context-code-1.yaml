format: context-code/1
treeCount: 2
order: 1
symbolKind: token
symbols:
  sunny: 0.833333333
  rainy: 0.166666667
contexts:
  sunny:
    sunny: {weight: 0.9, next: sunny}
    rainy: {weight: 0.1, next: rainy}
  rainy:
    rainy: {weight: 0.5, next: rainy}
    sunny: {weight: 0.5, next: sunny}
trees:
  - context: sunny
    mode: 0
    codewords:
      sunny: {bits: "", nextTree: 1}
      rainy: {bits: "00", nextTree: 2}
  - context: sunny
    mode: 1
    codewords:
      sunny: {bits: "1", nextTree: 0}
      rainy: {bits: "01", nextTree: 2}
  - context: rainy
    mode: 0
    codewords:
      rainy: {bits: "0", nextTree: 2}
      sunny: {bits: "1", nextTree: 0}
