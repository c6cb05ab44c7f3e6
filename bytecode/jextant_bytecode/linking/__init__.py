"""The JVM's rules for linking and initializing classes, and what is assumed of the JDK.

`hierarchy` has subtyping. `linker` has resolution, selection and access, with `special_calls` and
`members` for the corner cases. `visibility` has nests and sealing, and `initialization` the order
of class initializers. `jdk_classes`, `jdk_methods`, `harmless_calls` and `serialization` are the
model of the JDK: what its specification says, since its code may differ on the JVM that runs the
output.
"""
