"""Benchmarks. Times are ratios to a yardstick taken in the same run, so they carry across machines."""
