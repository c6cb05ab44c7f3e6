// Row: Memory model
// Refused: replaced, by volatile
// Shows: returns

public final class Cell {
  public volatile int value;

  public Cell(int value) {
    this.value = value;
  }
}
