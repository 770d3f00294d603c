format: markov-problem/2
costName: power
labels:
  - "off"
  - mended
start: down
types:
  - name: up
    states:
      - {name: run, cost: 0, rates: {down: 0.1, lost: 0.2}, measures: {crew: 0}}
  - name: down
    labels:
      - "off"
    states:
      - {name: mend, cost: 5, rates: {up: 2}, measures: {crew: 1/3}, labels: {mended: [up]}}
  - name: lost
    labels:
      - "off"
