// Row: Default methods, super calls, bridges
// Shows: returns

interface Task {
  int run(Cell cell);
}

/** The most specific default method runs, and a super call goes past it. */
interface General extends Task {
  default int run(Cell cell) {
    return cell.value += 1000;
  }
}

interface Special extends General {
  default int run(Cell cell) {
    return cell.value += 2;
  }
}

class A implements General, Special {}

class B extends A implements General {}

class D implements General {
  public int run(Cell cell) {
    return General.super.run(cell) + 1;
  }
}
