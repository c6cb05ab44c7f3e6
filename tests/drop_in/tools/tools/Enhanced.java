package tools;

import java.lang.instrument.ClassFileTransformer;
import java.lang.reflect.Proxy;
import java.security.ProtectionDomain;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.hibernate.bytecode.enhance.spi.DefaultEnhancementContext;
import org.hibernate.bytecode.enhance.spi.Enhancer;
import org.hibernate.bytecode.internal.BytecodeProviderInitiator;
import org.hibernate.engine.spi.PersistentAttributeInterceptable;
import org.hibernate.engine.spi.PersistentAttributeInterceptor;
import post.Account;
import post.Round;

/** Has Hibernate enhance the entity as it loads, and counts where a session would load a field. */
public class Enhanced {
  public static void main(String[] args) {
    Enhancer enhancer =
        BytecodeProviderInitiator.buildDefaultBytecodeProvider()
            .getEnhancer(new DefaultEnhancementContext());
    ByteBuddyAgent.getInstrumentation()
        .addTransformer(
            new ClassFileTransformer() {
              @Override
              public byte[] transform(
                  ClassLoader loader, String name, Class<?> old, ProtectionDomain in, byte[] code) {
                return "post/Account".equals(name) ? enhancer.enhance("post.Account", code) : null;
              }
            });
    Account account = new Account();
    ((PersistentAttributeInterceptable) account).$$_hibernate_setInterceptor(interceptor());
    System.out.println("sum: " + Round.all(account));
  }

  /** Its reads and writes take the entity, the field's name, and last the value to go on with. */
  private static PersistentAttributeInterceptor interceptor() {
    return (PersistentAttributeInterceptor)
        Proxy.newProxyInstance(
            Enhanced.class.getClassLoader(),
            new Class<?>[] {PersistentAttributeInterceptor.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("isAttributeLoaded")) {
                return true;
              }
              Tally.add(method.getName() + " " + arguments[1], arguments);
              return arguments[arguments.length - 1];
            });
  }
}
