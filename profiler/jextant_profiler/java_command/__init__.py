"""Parses a `java` command line, finds the code that it runs, and redirects it to copies."""

from jextant_profiler.java_command.argfiles import argfile_text
from jextant_profiler.java_command.command import JavaCommand, parse_java_command
from jextant_profiler.java_command.placements import Placement

__all__ = ["JavaCommand", "Placement", "argfile_text", "parse_java_command"]
