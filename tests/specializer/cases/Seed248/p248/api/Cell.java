package p248.api;

public class Cell {
  public int a;

  public Cell(int a) {
    this.a = a;
  }
}
