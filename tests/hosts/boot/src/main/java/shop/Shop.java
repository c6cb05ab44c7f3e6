package shop;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntUnaryOperator;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/**
 * Gives its port on standard output and in the file {@code port}, and stops when its input ends.
 * Spring generates a subclass of it.
 */
@SpringBootApplication
public class Shop {
  public static void main(String[] arguments) throws IOException {
    try (ConfigurableApplicationContext context = SpringApplication.run(Shop.class)) {
      String port = context.getEnvironment().getProperty("local.server.port");
      System.out.println(port);
      Files.writeString(Path.of("port"), port);
      System.in.readAllBytes();
    }
  }

  @Bean
  IntUnaryOperator half() {
    return cents -> cents / 2;
  }

  @Bean
  IntUnaryOperator voucher() {
    return new Voucher(5);
  }

  record Voucher(int off) implements IntUnaryOperator {
    @Override
    public int applyAsInt(int cents) {
      return cents - off;
    }
  }
}
