# DNA for storage: the letters A, C, G and T, with no letter more than three times in a row.
# A state is the last letter and the length of its run. The capacity is 1.982354 bits a letter.
format: channel/1
states:
  start:
    - { letter: A, cost: 1, next: A }
    - { letter: C, cost: 1, next: C }
    - { letter: G, cost: 1, next: G }
    - { letter: T, cost: 1, next: T }
  A:
    - { letter: A, cost: 1, next: AA }
    - { letter: C, cost: 1, next: C }
    - { letter: G, cost: 1, next: G }
    - { letter: T, cost: 1, next: T }
  AA:
    - { letter: A, cost: 1, next: AAA }
    - { letter: C, cost: 1, next: C }
    - { letter: G, cost: 1, next: G }
    - { letter: T, cost: 1, next: T }
  AAA:
    - { letter: C, cost: 1, next: C }
    - { letter: G, cost: 1, next: G }
    - { letter: T, cost: 1, next: T }
  C:
    - { letter: A, cost: 1, next: A }
    - { letter: C, cost: 1, next: CC }
    - { letter: G, cost: 1, next: G }
    - { letter: T, cost: 1, next: T }
  CC:
    - { letter: A, cost: 1, next: A }
    - { letter: C, cost: 1, next: CCC }
    - { letter: G, cost: 1, next: G }
    - { letter: T, cost: 1, next: T }
  CCC:
    - { letter: A, cost: 1, next: A }
    - { letter: G, cost: 1, next: G }
    - { letter: T, cost: 1, next: T }
  G:
    - { letter: A, cost: 1, next: A }
    - { letter: C, cost: 1, next: C }
    - { letter: G, cost: 1, next: GG }
    - { letter: T, cost: 1, next: T }
  GG:
    - { letter: A, cost: 1, next: A }
    - { letter: C, cost: 1, next: C }
    - { letter: G, cost: 1, next: GGG }
    - { letter: T, cost: 1, next: T }
  GGG:
    - { letter: A, cost: 1, next: A }
    - { letter: C, cost: 1, next: C }
    - { letter: T, cost: 1, next: T }
  T:
    - { letter: A, cost: 1, next: A }
    - { letter: C, cost: 1, next: C }
    - { letter: G, cost: 1, next: G }
    - { letter: T, cost: 1, next: TT }
  TT:
    - { letter: A, cost: 1, next: A }
    - { letter: C, cost: 1, next: C }
    - { letter: G, cost: 1, next: G }
    - { letter: T, cost: 1, next: TTT }
  TTT:
    - { letter: A, cost: 1, next: A }
    - { letter: C, cost: 1, next: C }
    - { letter: G, cost: 1, next: G }
