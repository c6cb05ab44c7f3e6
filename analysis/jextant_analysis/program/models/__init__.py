"""Models of implicit behaviour, such as reflection and native code. Each adds plain statements."""
