import java.io.BufferedWriter;
import java.io.File;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import soot.AbstractJasminClass;
import soot.MethodOrMethodContext;
import soot.PackManager;
import soot.Scene;
import soot.SootMethod;
import soot.Unit;
import soot.jimple.Stmt;
import soot.jimple.toolkits.callgraph.CallGraph;
import soot.jimple.toolkits.callgraph.Edge;
import soot.options.Options;

/**
 * {@code SparkGraph vta|default CLASS_PATH MAIN REFLECTION_LOG} prints Spark's call graph.
 *
 * <p>Fields are split by tabs. After {@code size METHODS EDGES}, each reachable method of the class
 * path has a line {@code method NAME}, and each of its calls a line {@code site LINE CALLEE} with
 * the targets that are on the class path. As in jextant, a lambda stands for what it calls.
 */
public final class SparkGraph {
  /** Soot makes a class for each lambda, and numbers it. */
  private static final Pattern LAMBDA = Pattern.compile(".*__\\d+");

  private final CallGraph graph = Scene.v().getCallGraph();
  private final Map<SootMethod, String> names = new HashMap<>();
  private final PrintWriter out =
      new PrintWriter(
          new BufferedWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8)));

  public static void main(String[] args) {
    Options options = Options.v();
    options.set_whole_program(true);
    options.set_allow_phantom_refs(true);
    options.set_keep_line_number(true);
    options.set_output_format(Options.output_format_none);
    options.set_prepend_classpath(true);
    options.set_soot_classpath(args[1]);
    options.set_process_dir(List.of(args[1].split(File.pathSeparator)));
    options.set_main_class(args[2]);
    options.setPhaseOption("cg", "reflection-log:" + args[3]);
    options.setPhaseOption("cg.spark", "on");
    options.setPhaseOption("cg.spark", "vta:" + args[0].equals("vta"));
    // Soot would look for a method called `from`, a word of its own language, in quotes.
    Scene.v().getReservedNames().clear();
    Scene.v().loadNecessaryClasses();
    PackManager.v().getPack("cg").apply();
    new SparkGraph().print();
  }

  private void print() {
    out.println("size\t" + Scene.v().getReachableMethods().size() + "\t" + graph.size());
    for (var all = Scene.v().getReachableMethods().listener(); all.hasNext(); ) {
      MethodOrMethodContext reached = all.next();
      SootMethod method = reached.method();
      if (!name(method).isEmpty()) {
        out.println("method\t" + name(method));
        if (method.hasActiveBody()) {
          method.getActiveBody().getUnits().forEach(this::print);
        }
      }
    }
    out.flush();
  }

  private void print(Unit unit) {
    if (!((Stmt) unit).containsInvokeExpr()) {
      return;
    }
    String callee = ((Stmt) unit).getInvokeExpr().getMethodRef().getName();
    out.print("site\t" + unit.getJavaSourceStartLineNumber() + "\t" + callee);
    Deque<Edge> pending = new ArrayDeque<>();
    Set<SootMethod> seen = new HashSet<>();
    graph.edgesOutOf(unit).forEachRemaining(pending::add);
    while (!pending.isEmpty()) {
      Edge edge = pending.remove();
      if (edge.isClinit() || !seen.add(edge.tgt())) {
        continue;
      }
      if (isLambda(edge.tgt())) {
        graph.edgesOutOf(edge.tgt()).forEachRemaining(pending::add);
      } else if (!name(edge.tgt()).isEmpty()) {
        out.print("\t" + name(edge.tgt()));
      }
    }
    out.println();
  }

  private static boolean isLambda(SootMethod method) {
    return LAMBDA.matcher(method.getDeclaringClass().getName()).matches();
  }

  /** Empty for a method that is not on the class path. */
  private String name(SootMethod method) {
    return names.computeIfAbsent(
        method,
        absent ->
            !method.getDeclaringClass().isApplicationClass() || isLambda(method)
                ? ""
                : String.join(
                    " ",
                    method.getDeclaringClass().getName(),
                    method.getName(),
                    AbstractJasminClass.jasminDescriptorOf(method.makeRef())));
  }
}
