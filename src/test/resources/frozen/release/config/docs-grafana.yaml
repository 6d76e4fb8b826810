topics: {points: signal-points}
