"""Carries a profile over to a later build, in which the compiler has numbered things anew.

One new lambda turns `lambda$run$3` into `lambda$run$4`, and one new anonymous class `App$1` into
`App$2`. That changes their names and the hash of the code that names them, though nobody edited it.
"""
