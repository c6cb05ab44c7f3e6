"""Writes the classes of a generated program whose methods make the hot calls, and its `Entry`."""

from tests.differential.draft import node
from tests.differential.rules import UPPER

_KINDS = 12  # As in Driver.
# No second loader defines these again.
_SHARED = ("Op", "Cell", "Base", "Box", "Lazy")
# Its tests get shortcuts. A second loader that defines Entry again defines this too.
_SORTER = """\
static final class Sorter {
static int sort(Object x) {
int kinds = (x instanceof java.io.Serializable ? 1 : 0) + (x instanceof Op ? 2 : 0);
return kinds + (x instanceof Comparable ? 4 : 0) + ((Op) x == null ? 8 : 0);
}
}
"""


def write_hosts(draft):
    for number in range(draft.pick([1, 1, 2])):
        _host(draft, number)
    _entry(draft)


def _upper(draft, package, own=()):
    """Calls of the hosts so far. The library knows only its own."""
    known = [call for where, call in draft.hosts if package != "lib" or where == "lib"]
    return [*UPPER, *known * 2, *own * 4]


def _host_method(draft, head, package, words, own=()):
    words = {"OP": ["a", "a", "a", "b"], "VAR": ["a", "b"]} | words
    scope = draft.scope(package, **words, UPPER=_upper(draft, package, own))
    statements = draft.pick([0, 1, 1]) + 2 * draft.has_heap
    result = f"{draft.pick(own)} + CALL" if own else "CALL"
    start = ["Log.keepFrame();\n", draft.maybe(0.1, "Log.walk();\n", "STEP")]
    if "synchronized " in map(str, head):
        monitor = words["MONITOR"][0] if "static " in head else "this"
        start.append(node("STEP", f"Log.held({monitor});\n"))
    return draft.method(head, scope, statements, result, start=start)


def _host(draft, number):
    name = f"Host{number}"
    package = draft.pick(["app", "app", "other", *["lib"] * 2 * (draft.api == "lib")])
    arguments = "(SOURCE, OP, INT)" if draft.chance(0.4) else "(OP, OP, x)"
    if draft.chance(0.1):
        method = _host_method(draft, ["static int host(Op a, Op b, int x)"], package, {})
        draft.add(package, name, [f"public interface {name}"], [method])
        draft.hosts.append((package, f"{name}.host{arguments}"))
        return
    is_static, own, target = draft.chance(0.45), (), name
    words = {"FIELD": ["count"], "MONITOR": [f"{name}.class", "a"]}
    members = [node("MEMBER", "static int count;\n")]
    members.append(draft.initializer(name, 0.35, can_make=not is_static))
    if not is_static:
        early = draft.maybe(0.2, "count += op == null ? 0 : op.f(1);\n", "STEP")
        members.append(node("MEMBER", "final Cell cell = new Cell(2);\n"))
        members.append(
            node("", f"Op op;\n\npublic {name}(Op op) {{\n", early, "this.op = op;\n}\n")
        )
        words |= {"OP": ["a", "a", "op", "op", "b"], "VAR": ["a", "b", "op"], "CELL": ["cell"]}
        words["MONITOR"].append("this")
        target = f"new {name}(b)"
        target = f"(Log.one == 0 && x < 300 ? null : {target})"
        if "leaked" in str(members[1]):
            target = f"(Log.leaked instanceof {name} ? ({name}) Log.leaked : {target})"
    kind = "static " if is_static else draft.pick(["final ", "final ", ""])
    if draft.chance(0.3):
        head = ["private ", draft.maybe(0.3, "synchronized "), kind]
        members.append(
            _host_method(draft, [*head, "int hostInner(Op a, Op b, int x)"], package, words)
        )
        own = ("hostInner(OP, OP, x)",)
    head = ["public ", draft.maybe(0.2, "synchronized "), kind, "int host(Op a, Op b, int x)"]
    members.append(_host_method(draft, head, package, words, own))
    head = [f"public class {name}", draft.maybe(0.15, " implements Serializable")]
    draft.add(package, name, head, members)
    draft.hosts.append((package, f"{target}.host{arguments}"))


def _entry(draft):
    plain = [f"new {r.name}()" for r in draft.receivers if r.name != "LateOp"]
    late = draft.receivers[-1]
    unseen = [plain.pop()] if len(plain) > 3 and draft.chance(0.5) else []
    lambdas = [f"(Op) y -> Log.note(y + {n})" for n in range(draft.pick([0, 0, 0, 1, 2]))]
    trained = plain + lambdas
    others = [*unseen, f'Log.load(this, "@root.{late.package}.LateOp")', "null"]
    others += [f"Log.leaked instanceof Op ? Log.leaked : {plain[-1]}"] * draft.chance(0.5)
    cases = [
        node("STEP", f"if (kind == {_KINDS - 1 - at} && Log.training == 0) return {made};\n")
        for at, made in enumerate(others)
    ]
    cases += [
        node("STEP", f"if (kind % {len(trained)} == {at}) return {made};\n")
        for at, made in enumerate(trained)
    ]
    names = [name for _, name in draft.classes if name not in _SHARED]
    again = [node("MODIFIER", f" {name}") for name in names if draft.chance(0.5)]
    when = draft.pick([*[""] * 6, *["Log.training == 0"] * 3, "Log.training >= 0"])
    second = node("STEP", f'if ({when}) return "Entry', *again, '";\n')
    start = [
        node("STEP", "Log.note(Sorter.sort(first));\n"),
        "Op a = (Op) first;\nOp b = (Op) second;\n",
        "Box.reset(x);\n" * draft.has_heap,
    ]
    scope = draft.scope("app", OP=["a", "a", "b"], VAR=["a", "b"], UPPER=_upper(draft, "app"))
    head = ["public int run(Object first, Object second, int x)"]
    result = " + ".join(call for _, call in draft.hosts)
    members = [
        node("", "public Object make(int kind) {\n", *cases, "return null;\n}\n"),
        node("", "public String again() {\n", second if when else "", 'return "";\n}\n'),
        draft.method(head, scope, draft.pick([0, 1]), result, start=start),
        node("MEMBER", _SORTER),
    ]
    draft.add("app", "Entry", ["public class Entry implements Subject"], members)
