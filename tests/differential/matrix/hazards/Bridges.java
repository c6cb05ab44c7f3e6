// Row: Default methods, super calls, bridges
// Shows: returns

/** The calls reach bridges. D's leads to a method that it inherits. */
public interface Task<T> {
  int run(T cell);
}

class A implements Task<Cell> {
  public final int run(Cell cell) {
    return cell.value += 2;
  }
}

class Plain {
  public int run(Cell cell) {
    return cell.value += 30;
  }
}

class D extends Plain implements Task<Cell> {}
