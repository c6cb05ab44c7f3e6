"""Attaches to a JVM that is already running, and controls an agent while it records."""
