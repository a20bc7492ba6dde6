name: Checkerboard
id: org.example.checker
version: "1.0"
properties:
  - name: fieldSize
    type: number
    label: Square size
    description: The side of each square, in dots
    value: 5
    dynamic: true
protocolVersion: "1.0"
