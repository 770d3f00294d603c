format: context-problem/1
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
