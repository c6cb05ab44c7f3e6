package shop;

import java.util.Map;
import java.util.function.IntUnaryOperator;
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
}
