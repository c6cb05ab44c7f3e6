package tools;

import static net.bytebuddy.matcher.ElementMatchers.isAnnotatedWith;
import static net.bytebuddy.matcher.ElementMatchers.nameStartsWith;
import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.namedOneOf;

import net.bytebuddy.agent.builder.AgentBuilder;
import net.bytebuddy.asm.Advice;
import post.Round;

/** Runs the round under Byte Buddy's advice on the annotated methods, and on those named. */
public class Advised {
  static class ByName {
    @Advice.OnMethodEnter
    static void enter(@Advice.Origin("#m") String name, @Advice.AllArguments Object[] arguments) {
      Tally.add("entry " + name, arguments);
    }

    /** Without a backup, the advice reads the method's own variables. */
    @Advice.OnMethodExit(backupArguments = false)
    static void exit(@Advice.Origin("#m") String name, @Advice.AllArguments Object[] arguments) {
      Tally.add("exit " + name, arguments);
    }
  }

  static class Callee {
    @Advice.OnMethodEnter
    static void enter() {
      Tally.add("callee price");
    }
  }

  static class ByAnnotation {
    @Advice.OnMethodEnter
    static void enter(@Advice.Origin("#m") String name, @Advice.AllArguments Object[] arguments) {
      Tally.add("annotated-entry " + name, arguments);
    }
  }

  public static void main(String[] names) {
    new AgentBuilder.Default()
        .disableClassFormatChanges()
        .with(AgentBuilder.RedefinitionStrategy.RETRANSFORMATION)
        .with(AgentBuilder.Listener.StreamWriting.toSystemError().withErrorsOnly())
        .type(nameStartsWith("post."))
        .transform(
            (builder, type, loader, module, domain) ->
                builder
                    .visit(Advice.to(ByName.class).on(namedOneOf(names)))
                    .visit(Advice.to(Callee.class).on(named("price")))
                    .visit(
                        Advice.to(ByAnnotation.class).on(isAnnotatedWith(named("post.Audited")))))
        .installOnByteBuddyAgent();
    Round.main(names);
  }
}
