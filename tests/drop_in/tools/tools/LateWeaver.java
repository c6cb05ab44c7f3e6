package tools;

import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.EnableLoadTimeWeaving;
import org.springframework.instrument.classloading.LoadTimeWeaver;
import post.Round;
import post.Tariff;

/** The guards run on one class of tariff before Spring starts to weave. The others load after. */
public class LateWeaver {
  @Configuration(proxyBeanMethods = false)
  @EnableLoadTimeWeaving
  static class Weaving {}

  static class Witness implements ClassFileTransformer {
    @Override
    public byte[] transform(
        ClassLoader loader, String name, Class<?> old, ProtectionDomain domain, byte[] code) {
      if (name != null && name.startsWith("post/")) {
        Tally.add("loaded " + name);
      }
      return null;
    }
  }

  public static void main(String[] args) {
    Round.over(4, new Tariff.Letter());
    try (var context = new AnnotationConfigApplicationContext(Weaving.class)) {
      context.getBean(LoadTimeWeaver.class).addTransformer(new Witness());
      Round.main(args);
    }
  }
}
