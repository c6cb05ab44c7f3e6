// specialize: c2

/** Shrunk from the generated program 248. */
public class Seed248 {
  public static void main(String[] args) throws Exception {
    System.setProperty("verbose", String.valueOf(!Case.isTraining()));
    harness.Driver.main("p248");
  }
}
