# Shannon's telegraph. A dot lasts 2 units of time, a dash 4, a space between letters (_) 3 and one between words (/) 6.
# No space may follow a space. The capacity is 0.538936 bits a unit.
format: channel/1
states:
  after-space:
    - { letter: '.', cost: 2, next: after-mark }
    - { letter: '-', cost: 4, next: after-mark }
  after-mark:
    - { letter: '.', cost: 2, next: after-mark }
    - { letter: '-', cost: 4, next: after-mark }
    - { letter: '_', cost: 3, next: after-space }
    - { letter: '/', cost: 6, next: after-space }
