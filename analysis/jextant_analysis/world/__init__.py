"""The closed world of Sreedhar, Burke and Choi (PLDI 2000): the code that is taken as known.

A profile, a main class and a world file each give a `Selection`, and their union makes a
`ClosedWorld`.
"""
