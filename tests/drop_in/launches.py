"""The command lines on which a weaver or an agent advises the round."""

from tests.drop_in.support import Launch

# How often the round enters each method that is advised by name, and each that is annotated.
NAMED = dict.fromkeys(("single", "batch", "quote", "rounded", "tracks", "sorts"), 6000)
NAMED |= {"total": 12000}
ANNOTATED = {"refund": 6000, "writeOff": 12000, "levy": 6000}
PRICES = {"price": 222000}

# AspectJ weaves no class whose annotations it cannot find.
ANNOTATIONS = ("opentelemetry-instrumentation-annotations", "jakarta.persistence-api")


def aspectj(stage):
    return Launch(options=(stage.agent("aspectjweaver"),), behind=stage.jars(*ANNOTATIONS))


def byte_buddy(stage):
    options = (stage.agent("byte-buddy-agent"),)
    return Launch("tools.Advised", tuple(NAMED), options, behind=stage.jars("byte-buddy"))


def byteman(stage):
    """Byteman opens no port unless it is asked for a listener."""
    rules = (
        f"RULE {place} {name}\nCLASS post.Counter\nMETHOD {name}\nAT {place.upper()}\nIF true\n"
        f'DO tools.Tally.add("{place} {name}", $*)\nENDRULE\n'
        for name in NAMED
        for place in ("entry", "exit")
    )
    script = stage.folder / "rules.btm"
    script.write_text("".join(rules))
    options = (f"{stage.agent('byteman')}=script:{script}", "-Dorg.jboss.byteman.compileToBytecode")
    return Launch(options=options, behind=stage.jars())


def offline_opentelemetry(stage, *instrumentations):
    """Options for an agent that exports nothing and asks no host. tools/Spans.java counts."""
    return (
        stage.agent("opentelemetry-javaagent"),
        *(f"-Dotel.{signal}.exporter=none" for signal in ("traces", "metrics", "logs")),
        "-Dotel.java.enabled.resource.providers=none",
        f"-Dotel.javaagent.extensions={stage.tools}",
        "-Dotel.instrumentation.common.default-enabled=false",
        *(f"-Dotel.instrumentation.{name}.enabled=true" for name in instrumentations),
    )


def opentelemetry(stage):
    wanted = ("methods", "opentelemetry-api", "opentelemetry-instrumentation-annotations")
    by_name = f"-Dotel.instrumentation.methods.include=post.Counter[{','.join(NAMED)}]"
    options = (*offline_opentelemetry(stage, *wanted), by_name)
    return Launch(options=options, behind=stage.jars(*ANNOTATIONS, "opentelemetry-api"))
