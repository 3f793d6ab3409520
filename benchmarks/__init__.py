"""Speed and quality against peers. Run ``python -m benchmarks``."""
