package tools;

import org.aspectj.lang.JoinPoint;
import org.aspectj.lang.annotation.After;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.Before;
import org.aspectj.lang.annotation.Pointcut;

@Aspect
public class Aspects {
  @Pointcut(
      "execution(* single(..)) || execution(* batch(..)) || execution(* quote(..))"
          + " || execution(* total(..)) || execution(* rounded(..)) || execution(* tracks(..))"
          + " || execution(* sorts(..))")
  void named() {}

  @Before("named()")
  public void entry(JoinPoint point) {
    tally("entry", point);
  }

  @Before("execution(@post.Audited * *(..))")
  public void annotatedEntry(JoinPoint point) {
    tally("annotated-entry", point);
  }

  @Before("execution(* price(..))")
  public void callee() {
    Tally.add("callee price");
  }

  @Before("call(* post.Tariff.price(..))")
  public void call() {
    Tally.add("call price");
  }

  @Before("call(@post.Audited * *(..))")
  public void annotatedCall(JoinPoint point) {
    tally("annotated-call", point);
  }

  @Before("get(!static * post..*)")
  public void get(JoinPoint point) {
    tally("get", point);
  }

  @Before("set(!static * post..*)")
  public void set(JoinPoint point) {
    tally("set", point);
  }

  @Before("call(* price(..)) && (withincode(* quote(..)) || withincode(* batch(..)))")
  public void callWithin(JoinPoint point) {
    tally("call-within", point);
  }

  @Before("execution(* post.Counter.*(..))")
  public void anyEntry(JoinPoint point) {
    tally("wildcard-entry", point);
  }

  /** AspectJ cannot order advice of which an `after` stands between two `before`. */
  @After("named()")
  public void exit(JoinPoint point) {
    tally("exit", point);
  }

  private static void tally(String advice, JoinPoint point) {
    Tally.add(advice + " " + point.getSignature().getName(), point.getArgs());
  }
}
