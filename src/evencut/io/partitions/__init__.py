"""Reads partitions and fixed vertices."""
