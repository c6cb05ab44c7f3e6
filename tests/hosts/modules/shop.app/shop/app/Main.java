package shop.app;

import java.lang.module.Configuration;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.ServiceLoader;
import java.util.Set;
import shop.api.Discount;

/** Uses the providers on the module path, or with an argument those of that jar in a new layer. */
public class Main {
  public static void main(String[] arguments) throws ReflectiveOperationException {
    ModuleLayer layer = arguments.length == 0 ? ModuleLayer.boot() : layerOf(arguments[0]);
    for (Discount discount : ServiceLoader.load(layer, Discount.class)) {
      System.out.println(discount.applyTwice(100));
    }
    Module sale = layer.findModule("shop.sale").orElseThrow();
    try {
      Class.forName(sale, "shop.sale.Voucher").getConstructor().newInstance();
    } catch (IllegalAccessException refusal) {
      System.out.println("encapsulated");
    }
  }

  private static ModuleLayer layerOf(String jar) {
    ModuleLayer boot = ModuleLayer.boot();
    Configuration modules =
        boot.configuration()
            .resolve(ModuleFinder.of(Path.of(jar)), ModuleFinder.of(), Set.of("shop.sale"));
    return boot.defineModulesWithOneLoader(modules, ClassLoader.getSystemClassLoader());
  }
}
