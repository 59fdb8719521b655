"""Speed as ratios to peers that run in the same minute. See docs/accuracy-and-speed.md."""
