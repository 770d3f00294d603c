format: channel-code/1
delay: 2
treeCount: 2
states:
  any:
    - {letter: "0", cost: 1, next: any}
    - {letter: "1", cost: 1, next: any}
symbolKind: character
symbols:
  a: 0.45
  b: 0.3
  c: 0.2
  d: 0.05
trees:
  - state: any
    mode:
      - "00"
      - "01"
      - "10"
      - "11"
    codewords:
      a: {letters: "1", nextTree: 0}
      b: {letters: "01", nextTree: 0}
      c: {letters: "00", nextTree: 1}
      d: {letters: "0000", nextTree: 0}
  - state: any
    mode:
      - "01"
      - "10"
      - "11"
    codewords:
      a: {letters: "1", nextTree: 1}
      b: {letters: "01", nextTree: 1}
      c: {letters: "100", nextTree: 0}
      d: {letters: "0100", nextTree: 0}
