"""Takes published jars through the stress setting, and has real JVMs link the result."""
