"""Checks a certificate against its graph. docs/certificate-format.md is the specification.

This package uses nothing of the solver, and decides in integers alone. Copied elsewhere, it runs
with NumPy and SciPy as `python -m checker GRAPH CERTIFICATE`.
"""
