"""Text files as people save them: their encoding, their tables and their columns."""
