"""Initial fatigue quality: crack growth and the equivalent initial flaw size."""
