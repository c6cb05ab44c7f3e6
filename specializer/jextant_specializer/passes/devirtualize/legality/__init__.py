"""Whether a receiver may be cast or a method cloned, whatever loader or logger it meets."""
