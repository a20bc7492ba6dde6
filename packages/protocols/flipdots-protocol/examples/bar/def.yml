name: Bar
id: org.example.bar
version: "1.0"
properties:
  - name: length
    type: number
    label: Length
    description: How many dots are light
    value: 3
    dynamic: true
  - name: row
    type: number
    label: Row
    description: Where the bar is, from 0 at the top
    value: 0
    dynamic: false
protocolVersion: "1.0"
