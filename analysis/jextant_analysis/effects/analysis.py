"""What each call of the inputs may modify, and which of their loads are redundant."""

from collections.abc import Iterator

from jextant_analysis.effects.causes import Causes
from jextant_analysis.effects.checker import InternalOracle
from jextant_analysis.effects.modifications import SYNCHRONIZES
from jextant_analysis.effects.result import Effects, LoadObstacle, LoadVerdict, SiteEffects
from jextant_analysis.effects.values import Values
from jextant_analysis.loads import Load, Obstacle, find_loads
from jextant_analysis.loads.steps import LOADS
from jextant_analysis.method_names import advice, methods_named
from jextant_analysis.world.lambdas import lambda_at
from jextant_analysis.world.selection import can_run
from jextant_bytecode.classes import SYNTHETIC, MethodInfo
from jextant_bytecode.classpath import ClassPath
from jextant_bytecode.collector import rare_collections
from jextant_bytecode.errors import InputError
from jextant_bytecode.ir.instructions import Code, FieldAccess, Invoke, InvokeDynamic, Line, Simple
from jextant_bytecode.ir.opcodes import Op
from jextant_bytecode.ir.ssa import Ssa
from jextant_bytecode.linking.hierarchy import Hierarchy
from jextant_bytecode.linking.linker import Linker
from jextant_bytecode.names import Site, binary_name
from jextant_bytecode.progress import Progress, silent

_UNREAD = "counts as unknown code, and its loads are not listed: it uses jsr and ret, or is damaged"


@rare_collections()
def analyze(classes: ClassPath, method: str | None = None, progress: Progress = silent) -> Effects:
    """The internal world is all of the inputs, even if only one `method` is asked about."""
    if not classes.input_classes:
        raise InputError(f"{classes.inputs[0].path}: holds no classes")
    chosen = None if method is None else method_named(classes, method)
    oracle = InternalOracle(Linker(Hierarchy(classes)), progress)
    causes = Causes(oracle.world, oracle.modifications)
    declared = (each for info in classes.input_classes for each in info.methods.values())
    methods = [chosen] if chosen else sorted(declared, key=lambda each: each.id)
    loads: list[LoadVerdict] = []
    sites: list[SiteEffects] = []
    notices = []
    for done, each in enumerate(methods):
        progress("Finding redundant loads", done, len(methods))
        if each.code_size:
            sites += _sites(oracle, causes, each)
            if oracle.world.graph.body_of(each) and not has_loads(classes.code(each)):
                continue
            if ssa := classes.ssa(each):
                loads += _loads(oracle, each, ssa)
            else:
                notices.append(f"{each.id}: {_UNREAD}")
    if chosen and not chosen.code_size:
        notices.append(f"{chosen.id}: is native, so it counts as unknown code")
    return Effects(chosen.id if chosen else None, tuple(loads), tuple(sites), tuple(notices))


def method_named(classes: ClassPath, wanted: str) -> MethodInfo:
    """The one method of the inputs that `wanted` names, of those that can run."""
    declared = {each.id: each for info in classes.input_classes for each in info.methods.values()}
    named = [declared[each] for each in methods_named(wanted, declared)]
    fitting = list(filter(can_run, named))
    if not fitting:
        namesakes = (each for each in declared.values() if each.name == named[0].name)
        listed = sorted({str(each.id) for each in namesakes if can_run(each)})
        raise InputError(f"{wanted}: is abstract; {advice(listed)}")
    # A bridge is no overload to the user.
    fitting = [each for each in fitting if not each.access & SYNTHETIC] or fitting
    if len(fitting) > 1:
        listed = [f"{each.id}{each.descriptor}" for each in fitting]
        raise InputError(f"{wanted}: is ambiguous; {advice(listed)}")
    return fitting[0]


def has_loads(code: Code) -> bool:
    return any(isinstance(item, FieldAccess | Simple) and item.op in LOADS for item in code.items)


def _sites(oracle: InternalOracle, causes: Causes, method: MethodInfo) -> Iterator[SiteEffects]:
    """Creating a lambda is no site. A call that cannot be reached modifies nothing."""
    classes, modifications = oracle.linkage.classes, oracle.modifications
    body, name = oracle.world.graph.body_of(method), method.id
    source_file, index, line = classes[method.owner].source_file, -1, None
    for position, item in enumerate(classes.code(method).items):
        line = item.number if isinstance(item, Line) else line
        if not isinstance(item, Invoke | InvokeDynamic):
            continue
        index += 1
        if isinstance(item, InvokeDynamic) and lambda_at(item.site):
            continue
        modified, unknown = 0, None if body else f"anything, since the code of {name} is not read"
        if statement := body and body.statements.get(position):
            modified = modifications.of_statement(statement, method)
            unknown = causes.of(statement, method)
        callee = item.name if isinstance(item, Invoke) else item.site.name
        yield SiteEffects(
            Site(name, index, callee, line, source_file),
            modifications.names(modified),
            unknown,
            bool(modified & SYNCHRONIZES),
        )


def _loads(oracle: InternalOracle, method: MethodInfo, ssa: Ssa) -> Iterator[LoadVerdict]:
    name, values = method.id, Values(oracle.linkage, method, ssa)

    def field_of(load: Load) -> str:
        is_byte = load.instruction.op is Op.BALOAD
        is_boolean = is_byte and values.type(ssa.operands[load.position][0]) == "[Z"
        return "boolean[]" if is_boolean else load.field

    for load in find_loads(oracle.linkage.linker, method, ssa, oracle.within(method, ssa)).loads:
        obstacle = _obstacle(load.obstacle) if load.obstacle else None
        verdict = (load.is_redundant, load.status.value, load.reason, obstacle)
        yield LoadVerdict(name, load.line, field_of(load), *verdict)


def _obstacle(obstacle: Obstacle) -> LoadObstacle:
    step, item = obstacle.step, obstacle.step.instruction
    if step.initialized:
        name = binary_name(step.initialized)
    elif isinstance(item, FieldAccess | Invoke):
        name = f"{binary_name(item.owner)}.{item.name}"
    else:
        name = item.site.name if isinstance(item, InvokeDynamic) else item.op.name.lower()
    return LoadObstacle(step.action.value, name, obstacle.line, obstacle.why)
