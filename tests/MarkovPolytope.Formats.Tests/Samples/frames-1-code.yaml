format: channel-code/1
delay: 0
states:
  "(start)":
    - {letter: A, cost: 1, next: A}
    - {letter: C, cost: 1, next: C}
    - {letter: G, cost: 1, next: G}
    - {letter: T, cost: 1, next: T}
  A:
    - {letter: A, cost: 1, next: AA}
    - {letter: C, cost: 1, next: C}
    - {letter: G, cost: 1, next: G}
    - {letter: T, cost: 1, next: T}
  C:
    - {letter: A, cost: 1, next: A}
    - {letter: C, cost: 1, next: CC}
    - {letter: G, cost: 1, next: G}
    - {letter: T, cost: 1, next: T}
  G:
    - {letter: A, cost: 1, next: A}
    - {letter: C, cost: 1, next: C}
    - {letter: G, cost: 1, next: GG}
    - {letter: T, cost: 1, next: T}
  T:
    - {letter: A, cost: 1, next: A}
    - {letter: C, cost: 1, next: C}
    - {letter: G, cost: 1, next: G}
    - {letter: T, cost: 1, next: TT}
  AA:
    - {letter: C, cost: 1, next: C}
    - {letter: G, cost: 1, next: G}
    - {letter: T, cost: 1, next: T}
  CC:
    - {letter: A, cost: 1, next: A}
    - {letter: G, cost: 1, next: G}
    - {letter: T, cost: 1, next: T}
  GG:
    - {letter: A, cost: 1, next: A}
    - {letter: C, cost: 1, next: C}
    - {letter: T, cost: 1, next: T}
  TT:
    - {letter: A, cost: 1, next: A}
    - {letter: C, cost: 1, next: C}
    - {letter: G, cost: 1, next: G}
symbolKind: character
symbols:
  a: 5
  b: 2
  r: 2
  c: 1
  d: 1
trees:
  - state: "(start)"
    mode:
      - ""
    codewords:
      a: {letters: C, nextTree: 1}
      b: {letters: G, nextTree: 2}
      r: {letters: T, nextTree: 3}
      c: {letters: AC, nextTree: 1}
      d: {letters: AG, nextTree: 2}
  - state: C
    mode:
      - ""
    codewords:
      a: {letters: A, nextTree: 4}
      b: {letters: G, nextTree: 2}
      r: {letters: T, nextTree: 3}
      c: {letters: CA, nextTree: 4}
      d: {letters: CG, nextTree: 2}
  - state: G
    mode:
      - ""
    codewords:
      a: {letters: A, nextTree: 4}
      b: {letters: C, nextTree: 1}
      r: {letters: T, nextTree: 3}
      c: {letters: GA, nextTree: 4}
      d: {letters: GC, nextTree: 1}
  - state: T
    mode:
      - ""
    codewords:
      a: {letters: A, nextTree: 4}
      b: {letters: C, nextTree: 1}
      r: {letters: G, nextTree: 2}
      c: {letters: TA, nextTree: 4}
      d: {letters: TC, nextTree: 1}
  - state: A
    mode:
      - ""
    codewords:
      a: {letters: C, nextTree: 1}
      b: {letters: G, nextTree: 2}
      r: {letters: T, nextTree: 3}
      c: {letters: AC, nextTree: 1}
      d: {letters: AG, nextTree: 2}
