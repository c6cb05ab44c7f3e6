package shop;

import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.List;

/** Its loader defines a lambda and a proxy too, and the container's own sites see its classes. */
@WebServlet(value = "/price", loadOnStartup = 1)
public class PriceServlet extends HttpServlet {
  private List<Discount> discounts;

  @Override
  public void init() {
    Class<?>[] interfaces = {Discount.class};
    Object none =
        Proxy.newProxyInstance(
            Discount.class.getClassLoader(), interfaces, (proxy, method, given) -> given[0]);
    discounts =
        List.of(
            new Discount.Flat(5), new Discount.Percent(10), cents -> cents / 2, (Discount) none);
  }

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    int item = Integer.parseInt(request.getParameter("item"));
    response.setContentType("text/plain");
    response.getWriter().print(price(item));
  }

  private int price(int item) {
    return discounts.get(item % discounts.size()).apply(100 * item);
  }
}
