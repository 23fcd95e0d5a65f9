"""Data that ships with the program: scales, vocabularies and examples. Private."""

from pathlib import Path

ROOT = Path(__file__).parent
