"""The compiled inner loops."""

from evencut._native._compiled import *
