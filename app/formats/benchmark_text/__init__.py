"""Reads the text formats of public benchmarks: final testing, flexible job shops and job shops."""

from app.formats.benchmark_text.dialects import read_benchmark
from app.formats.choices import Dialect

__all__ = ["Dialect", "read_benchmark"]
