"""The analyses. Each subpackage that implements a paper names it.

`matching`, `rebuilds`   match a profile to the present code
`method_names`           finds the methods that a user names
`reflection_api`         the JDK's reflection, as the analyses recognize it
`world`                  the closed world: the code that the analyses take as known
`extant`                 which virtual calls stay in the closed world
`callgraph`              whole-program call graphs, built on `program` and `solvers`
`effects`, `loads`       side effects of calls, and redundant loads
`loops`                  parallel and exception-free loops
"""
