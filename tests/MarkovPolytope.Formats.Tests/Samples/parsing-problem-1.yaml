format: parsing-problem/1
form: no-empty-word
wordCount: 7
symbolKind: token
symbols:
  "0": 6
  "1": 3
  "2": 1
