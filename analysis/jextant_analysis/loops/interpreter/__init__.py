"""The abstract interpreter: runs a method on symbolic values, and follows its calls (section 4.4).

A callee is interpreted anew for each call, inside the loops of its callers, which is the virtual
inlining of the paper's footnote 4. The result of a run is a list of `events`.
"""
