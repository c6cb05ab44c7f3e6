package shop;

public class Main {
  public static void main(String[] args) throws ReflectiveOperationException {
    Cart cart = new Cart();
    System.out.println(args.length > 0 ? cart.total(1) : cart.total());
    Class.forName(System.getProperty("plugin", "shop.Banner")).getConstructor().newInstance();
  }
}
