"""Meshes: their files, their cells, and the graphs that they stand for."""
