// Row: Sealed types, records, enums
// Header: public sealed class HOST
// Members: static final class Only extends HOST {}
// Shows: $Only

public class Hazard extends Trial {
  void provoke() {
    showAll(1);
    Mirror.describe(Sites.class, Shared.class, Task.class);
  }
}

sealed interface Task permits A, D {
  int run(Cell cell);
}

sealed class A implements Task permits B, C {
  public int run(Cell cell) {
    return cell.value += 2;
  }
}

final class B extends A {}

final class C extends A {}

record D() implements Task {
  public int run(Cell cell) {
    return cell.value *= 3;
  }
}
