format: channel-problem/1
delay: 1
states:
  free:
    - {letter: "0", cost: 1, next: free}
    - {letter: "1", cost: 1, next: blocked}
  blocked:
    - {letter: "0", cost: 1, next: free}
symbolKind: character
symbols:
  a: 0.45
  b: 0.3
  c: 0.2
  d: 0.05
