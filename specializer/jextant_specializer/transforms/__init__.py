"""Transformations that several passes share, or that one pass makes and another asks about.

`class_tests` writes the tests that specialized code stands behind. `inliner` drives `inline`,
`scalar_replace` and `simplify` in one session of the editor. None of them decides what pays.
"""
