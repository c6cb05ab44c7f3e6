package heap;

/** What comes back out of fields, arrays and other methods. */
public class Shelf {
  public static class Book {
    public int pages() {
      return 100;
    }

    public Book opened() {
      return this;
    }
  }

  public static class Atlas extends Book {
    @Override
    public int pages() {
      return 300;
    }
  }

  public static class Slot {
    public Book book;
  }

  public sealed interface Cover permits Paper, Cloth {
    int grams();
  }

  public record Paper(int grams) implements Cover {}

  public record Cloth(int grams) implements Cover {}

  private static final Book[] CLASSICS = {new Book(), new Atlas()};
  private static final Book[] LENT = {new Book()};
  private Book neverSet;

  public static int fromPrivateArray(int place) {
    return CLASSICS[place].pages();
  }

  public static Book[] lend() {
    return LENT;
  }

  public static int fromLentArray() {
    return LENT[0].pages();
  }

  public static int fromOneOfTwoSlots() {
    Slot left = new Slot();
    Slot right = new Slot();
    left.book = new Book();
    right.book = new Atlas();
    return right.book.pages();
  }

  public static int throughFluentCall() {
    Book opened = new Atlas().opened();
    return opened.pages();
  }

  public static int ofSealedType(Cover cover) {
    return cover.grams();
  }

  public static int ofFinalClass(String title) {
    CharSequence text = title;
    return text.length();
  }

  public int fromInjectedField() {
    return neverSet.pages();
  }

  public static int ofNoObject() {
    Book none = null;
    return none.pages();
  }
}
