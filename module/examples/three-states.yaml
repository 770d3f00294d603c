# The chain of three states in Golin and Patupat's paper. It costs 52/5, and its hyperplanes meet at x = (1.6, 4).
types:
  - states: [{ cost: 9, transitions: [0.5, 0.25, 0.25] }]
  - states: [{ cost: 11, transitions: [0.75, 0, 0.25] }]
  - states: [{ cost: 14, transitions: [0.75, 0.25, 0] }]
