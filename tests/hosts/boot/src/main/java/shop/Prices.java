package shop;

import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

@RestController
public class Prices {
  public record Price(String discount, int cents) {}

  private final Map<String, IntUnaryOperator> discounts;

  Prices(Map<String, IntUnaryOperator> discounts) {
    this.discounts = discounts;
  }

  @GetMapping("/price/{discount}/{cents}")
  public Price price(@PathVariable String discount, @PathVariable int cents) {
    return new Price(discount, discounts.get(discount).applyAsInt(cents));
  }

  /** Has Jackson write values of several classes, which makes its calls hot and megamorphic. */
  @GetMapping("/offers/{count}")
  public List<Object> offers(@PathVariable int count) {
    List<Object> kinds = List.of(price("half", count), "free", count, true);
    return IntStream.range(0, count).mapToObj(n -> kinds.get(n % kinds.size())).toList();
  }
}
