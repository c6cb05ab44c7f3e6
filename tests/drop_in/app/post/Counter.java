package post;

import io.opentelemetry.instrumentation.annotations.SpanAttribute;
import io.opentelemetry.instrumentation.annotations.WithSpan;

/**
 * Each method invites one shape of rewrite. Those without a loop have over 35 bytes of code, since
 * for C1 no smaller method may grow past that.
 */
public class Counter {
  private int fee = 3;
  private int served;

  public int getServed() {
    return served;
  }

  /** A guard. */
  public int single(Tariff[] tariffs, int at) {
    served++;
    return tariffs[at].price(20) + fee + at * 1000 + at / 2 * 500;
  }

  /** A versioned loop, which may make no iteration. */
  public int batch(Tariff[] tariffs, int at, int items) {
    Tariff tariff = tariffs[at];
    int sum = 0;
    for (int item = 0; item < items; item++) {
      sum += tariff.price(item) + fee;
    }
    return sum;
  }

  /** A clone of an instance method. */
  public int quote(Tariff tariff, int grams) {
    served++;
    return tariff.price(grams) + tariff.price(fee) + tariff.price(50) + tariff.price(fee);
  }

  /** A clone of a static method. */
  public static int total(Tariff tariff, int grams) {
    return tariff.price(grams) + tariff.price(200) + tariff.price(500) + tariff.price(1000);
  }

  /** Advice at the exit can see that a parameter was assigned to. */
  public int rounded(Tariff tariff, int grams) {
    grams += 10 - grams % 10;
    return tariff.price(grams) + tariff.price(200) + tariff.price(500) + tariff.price(1000);
  }

  @Audited
  @WithSpan
  public int refund(Tariff tariff, @SpanAttribute("grams") int grams) {
    return tariff.price(grams) + tariff.price(200) + tariff.price(500) + tariff.price(1000);
  }

  @Audited
  @WithSpan
  public static int writeOff(Tariff tariff, @SpanAttribute("grams") int grams) {
    return tariff.price(grams) + tariff.price(200) + tariff.price(500) + tariff.price(1000);
  }

  /** Guards on calls of annotated methods. */
  public int declare(Customs[] offices, int at) {
    return offices[at].duty(500) + offices[at].levy(500) + at * 1000 + at / 2 * 500;
  }

  /** A fast path for a type test that mostly fails. */
  public int tracks(Object item, int days) {
    return item instanceof Tariff.Tracked
        ? days * 240 + days / 7 * 1000
        : days * 480 + days / 5 * 900;
  }

  /** Fast paths for casts that evict each other from the JVM's cache. */
  public int sorts(Object item, int days) {
    Tariff.Stamped stamped = (Tariff.Stamped) item;
    Tariff.Weighed weighed = (Tariff.Weighed) item;
    return stamped == weighed ? days * 240 + days / 7 * 1000 : 0;
  }

  /** Names a tested class in its descriptor, and does not load it. */
  public static boolean accepts(Tariff.Freight freight) {
    return freight != null;
  }
}
