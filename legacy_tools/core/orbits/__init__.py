"""States, elements, anomalies, asymptotes, flybys and impulses."""
