"""Class tests: which kind is safe in a method, and the private members that they need."""
