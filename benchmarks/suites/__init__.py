"""Runs the test suites of other projects on their original and specialized jars."""
