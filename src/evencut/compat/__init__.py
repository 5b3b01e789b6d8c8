"""What the stand-ins for METIS's commands and for pymetis have in common."""
