format: aifv-code/1
maxLength: 4
escapeBits: 16
escapeSigned: true
escapeWeight: 2
symbolKind: token
numberType: int16be
symbols:
  "0": 40
  "1": 3
  "-1": 2
trees:
  - "0": ""
    "1": "000"
    "-1": "0010"
    escape: "0011"
  - "0": "1"
    "1": "010"
    "-1": "0110"
    escape: "0111"
  - "0": "1"
    "1": "010"
    "-1": "011"
    escape: "001"
