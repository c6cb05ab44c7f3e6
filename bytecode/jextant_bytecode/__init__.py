"""Reads and writes archives and class files, and models their code and the JVM's linking."""
