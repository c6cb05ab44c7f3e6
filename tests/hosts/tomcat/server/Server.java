package server;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Queue;
import org.apache.catalina.Context;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.core.StandardHost;
import org.apache.catalina.startup.ContextConfig;
import org.apache.catalina.startup.Tomcat;

/**
 * {@code Server FOLDER WAR} serves the war at /shop on loopback, and gives its port on standard
 * output and in FOLDER/port. It answers each line of its input with one line, and stops when the
 * input ends.
 */
public class Server {
  private final Tomcat tomcat = new Tomcat();
  private final Queue<Context> deployed = new ArrayDeque<>();
  private final String war;
  private int version;

  private Server(String war) {
    this.war = war;
  }

  public static void main(String[] arguments) throws Exception {
    Server server = new Server(arguments[1]);
    int port = server.start(arguments[0]);
    System.out.println(port);
    Files.writeString(Path.of(arguments[0], "port"), Integer.toString(port));
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      System.out.println(server.obey(line));
    }
    server.tomcat.stop();
    server.tomcat.destroy();
  }

  private int start(String folder) throws Exception {
    tomcat.setBaseDir(folder);
    tomcat.setPort(0);
    Connector connector = tomcat.getConnector();
    connector.setProperty("address", "127.0.0.1");
    host().setUnpackWARs(false);
    tomcat.start();
    deploy();
    return connector.getLocalPort();
  }

  private int obey(String line) {
    return switch (line) {
      case "deploy" -> deploy();
      case "undeploy" -> undeployOldest();
      // What "Find leaks" in Tomcat's manager does: the stopped loaders that survive a collection.
      case "leaks" -> host().findReloadedContextMemoryLeaks().length;
      default -> throw new IllegalArgumentException(line);
    };
  }

  /** Parallel deployment: new requests go to the newest version, while older ones finish theirs. */
  private int deploy() {
    ContextConfig config = new ContextConfig();
    config.setDefaultWebXml(tomcat.noDefaultWebXmlPath());
    Context context = new StandardContext();
    context.setWebappVersion(String.format("%03d", ++version));
    context.setName("/shop##" + context.getWebappVersion());
    context.setPath("/shop");
    context.setDocBase(war);
    context.addLifecycleListener(config);
    host().addChild(context);
    deployed.add(context);
    return deployed.size();
  }

  private int undeployOldest() {
    host().removeChild(deployed.remove());
    return deployed.size();
  }

  private StandardHost host() {
    return (StandardHost) tomcat.getHost();
  }
}
