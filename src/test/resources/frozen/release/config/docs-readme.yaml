analyses:
  - name: hum
    window: {length: 4000}
    points: {unit: hz, values: {mains: 50, third: 150}}
