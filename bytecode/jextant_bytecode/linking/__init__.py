"""The JVM's rules for linking and initializing classes, and what is assumed of the JDK.

`hierarchy` has subtyping, `linker` resolution, selection and access, `visibility` nests and
sealing, and `initialization` the order of class initializers. `jdk_classes`, `jdk_methods` and
`harmless_calls` are the model of the JDK: what its specification says, since its code may differ on
the JVM that runs the output.
"""
