"""Summaries, files and pictures of an answer."""
