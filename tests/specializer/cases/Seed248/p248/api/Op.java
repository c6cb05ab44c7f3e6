package p248.api;

public interface Op {
  int f(int x);
}
