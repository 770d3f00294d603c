# The (1, 3) run-length limit of early disk drives: between two ones there are from one to three zeros.
# A state counts the zeros since the last one. The capacity is 0.551463 bits a letter.
format: channel/1
states:
  none:  [{ letter: '0', cost: 1, next: one }]
  one:   [{ letter: '0', cost: 1, next: two },   { letter: '1', cost: 1, next: none }]
  two:   [{ letter: '0', cost: 1, next: three }, { letter: '1', cost: 1, next: none }]
  three: [{ letter: '1', cost: 1, next: none }]
