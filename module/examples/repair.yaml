# Two types, so that the envelopes can be drawn. The least cost is 7/3.
types:
  - name: good
    states:
      - { name: run, cost: 0, transitions: [7/8, 1/8] }
      - { name: service, cost: 1, transitions: [15/16, 1/16] }
      - { name: pamper, cost: 2.5, transitions: [99/100, 1/100] }
  - name: worn
    states:
      - { name: run, cost: 10, transitions: { worn: 1 } }
      - { name: patch, cost: 13, transitions: { good: 1/2, worn: 1/2 } }
      - { name: repair, cost: 25, transitions: { good: 1 } }
