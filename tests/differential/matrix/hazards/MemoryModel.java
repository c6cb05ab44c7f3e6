// Row: Memory model
// Shows: returns

/** During each call, another thread writes the cell and a plain field, and then a volatile one. */
public class Hazard extends Trial {
  static volatile boolean isAsked;
  static int answer;

  void provoke() throws Exception {
    Thread writer =
        new Thread(
            () -> {
              while (!Thread.interrupted()) {
                if (isAsked) {
                  if (Log.kept instanceof Cell) {
                    ((Cell) Log.kept).value += 10;
                  }
                  answer += 100;
                  isAsked = false;
                }
                Thread.yield();
              }
            });
    writer.start();
    show(0, new A(), 1);
    writer.interrupt();
    writer.join();
  }
}

class A implements Task {
  public int run(Cell cell) {
    int before = Hazard.answer + cell.value;
    Hazard.isAsked = Log.training == 0;
    while (Hazard.isAsked) {}
    return Hazard.answer + cell.value - before;
  }
}
