format: channel/1
states:
  free:    [{ letter: '0', cost: 1, next: free }, { letter: '1', cost: 1, next: blocked }]
  blocked: [{ letter: '0', cost: 1, next: free }]
