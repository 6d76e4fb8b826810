# The page shows only the selection.
analyses:
  - name: planned
    window: {length: 4096}
    points: {unit: bin, values: [0, 1, 2.5]}
    selection:
      verify: true
      plan:
        - {spacing: uniform, count: 21, until: 1000}
        - {spacing: all, until: 1100}
        - {spacing: geometric, count: 151, about: 900}
