package pricing.internal;

import java.util.function.IntUnaryOperator;

public final class Half implements IntUnaryOperator {
  @Override
  public int applyAsInt(int price) {
    return price / 2;
  }
}
