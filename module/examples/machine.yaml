# When to repair a machine: a textbook problem (Hillier and Lieberman, Introduction to Operations Research).
# Several states never lead back to type 0, which the paper's method forbids. The least cost is 5000/3 a week.
types:
  - name: new
    states:
      - { name: run, cost: 0, transitions: { used: 7/8, worn: 1/16, broken: 1/16 } }
  - name: used
    states:
      - { name: run, cost: 1000, transitions: { used: 3/4, worn: 1/8, broken: 1/8 } }
      - &replace { name: replace, cost: 6000, transitions: { new: 1 } }
  - name: worn
    states:
      - { name: run, cost: 3000, transitions: { worn: 1/2, broken: 1/2 } }
      - { name: overhaul, cost: 4000, transitions: { used: 1 } }
      - *replace
  - name: broken
    states:
      - *replace
