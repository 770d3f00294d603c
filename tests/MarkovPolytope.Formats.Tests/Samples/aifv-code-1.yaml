format: aifv-code/1
symbolKind: character
symbols:
  a: 0.45
  b: 0.3
  c: 0.2
  d: 0.05
trees:
  - a: "0"
    b: "1"
    c: "000"
    d: "1000"
  - a: "1"
    b: "010"
    c: "011"
    d: "1000"
  - a: ""
    b: "0010"
    c: "00110"
    d: "00111"
