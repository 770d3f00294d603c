format: markov-problem/1
types:
  - name: new
    states:
      - {name: run, cost: 0, transitions: {used: 7/8, worn: 1/16, broken: 1/16}}
  - name: used
    states:
      - {name: run, cost: 1000, transitions: {used: 0.75, worn: 1/8, broken: 1/8}}
      - {name: replace, cost: 6000, transitions: {new: 1}}
  - name: worn
    states:
      - {name: run, cost: 3000, transitions: {worn: 0.5, broken: 0.5}}
      - {name: overhaul, cost: 4000, transitions: {used: 1}}
      - {name: replace, cost: 6000, transitions: {new: 1}}
  - name: broken
    states:
      - {name: replace, cost: 6000, transitions: {new: 1}}
