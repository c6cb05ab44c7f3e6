"""How the time and memory of `jextant specialize` grow with the class path."""
