"""Stopping work, and running other libraries in helper processes."""
