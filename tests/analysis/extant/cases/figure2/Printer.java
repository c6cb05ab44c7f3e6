package figure2;

/** A loop's receiver is made by {@code new} on one path, and by reflection on the other. */
public class Printer {
  public static class Font {
    public int width(char letter) {
      return 8;
    }
  }

  public int measure(char[] text, String fontClass) throws ReflectiveOperationException {
    Font font;
    if (fontClass == null) {
      font = new Font();
    } else {
      font = (Font) Class.forName(fontClass).getConstructor().newInstance();
    }
    int total = 0;
    for (char letter : text) {
      total += font.width(letter);
    }
    return total;
  }
}
