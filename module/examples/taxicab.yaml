# Where a taxi should look for fares in three towns (Howard, Dynamic Programming and Markov Processes).
# The greatest reward is 1588/119 a trip.
types:
  - name: A
    states:
      - { name: cruise, reward: 8, transitions: [1/2, 1/4, 1/4] }
      - { name: stand, reward: 2.75, transitions: [1/16, 3/4, 3/16] }
      - { name: radio, reward: 4.25, transitions: [1/4, 1/8, 5/8] }
  - name: B
    states:
      - { name: cruise, reward: 16, transitions: [1/2, 0, 1/2] }
      - { name: stand, reward: 15, transitions: [1/16, 7/8, 1/16] }
  - name: C
    states:
      - { name: cruise, reward: 7, transitions: [1/4, 1/4, 1/2] }
      - { name: stand, reward: 4, transitions: [1/8, 3/4, 1/8] }
      - { name: radio, reward: 4.5, transitions: [3/4, 1/16, 3/16] }
