"""What happens in a program though no instruction says so. Each model adds it as statements."""
