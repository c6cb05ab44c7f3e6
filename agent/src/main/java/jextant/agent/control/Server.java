package jextant.agent.control;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Listens on loopback. Py4J's own server would accept any number of unauthenticated clients, each
 * on a thread that keeps the JVM alive.
 *
 * <p>The first socket in a JVM fixes {@code java.net.preferIPv4Stack} and its like, which programs
 * set in {@code main}. So the port opens only when a client asks, or after ten seconds.
 */
final class Server {
  private static final long PROGRAM_FIRST_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final int MOST_CONNECTIONS = 8;

  private final TokenFile tokenFile = new TokenFile();
  private final String token = TokenFile.random(32);
  private final List<Connection> connections = new ArrayList<>();
  private ServerSocket listener;
  private volatile boolean closed;

  private Server() throws IOException {}

  static Server start() throws IOException {
    Server server = new Server();
    Background.start("control", server::run);
    return server;
  }

  synchronized void close() {
    closed = true;
    tokenFile.delete();
    Cleanup.close(listener);
    for (Connection connection : connections) {
      connection.finish();
    }
  }

  private void run() throws IOException {
    long start = System.nanoTime();
    while (!isWanted() && System.nanoTime() - start < PROGRAM_FIRST_NANOS) {
      Background.nap();
    }
    if (!listen()) {
      return;
    }
    while (!closed) {
      try {
        admit(listener.accept());
      } catch (IOException | OutOfMemoryError passing) {
        // The program may be out of descriptors or threads for a while.
        Background.nap();
      }
    }
  }

  private synchronized boolean isWanted() throws IOException {
    return closed || tokenFile.isAskedFor();
  }

  private synchronized boolean listen() throws IOException {
    if (closed) {
      return false;
    }
    try {
      listener = new ServerSocket(0, 0, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    } catch (IOException | RuntimeException failure) {
      tokenFile.publish(JsonWriter.error(failure));
      return false;
    }
    Map<String, Object> address = new LinkedHashMap<>();
    address.put("port", listener.getLocalPort());
    address.put("token", token);
    tokenFile.publish(address);
    return true;
  }

  private synchronized void admit(Socket socket) {
    if (closed || !makeRoom()) {
      Cleanup.close(socket);
      return;
    }
    Connection connection = new Connection(socket, token);
    connections.add(connection);
    Background.start("connection", connection::serve);
  }

  /** The oldest connection without the token gives way, so idle ones cannot lock the owner out. */
  private boolean makeRoom() {
    connections.removeIf(Connection::isClosed);
    for (int i = 0; i < connections.size() && connections.size() >= MOST_CONNECTIONS; i++) {
      if (!connections.get(i).isAuthenticated()) {
        connections.remove(i).close();
      }
    }
    return connections.size() < MOST_CONNECTIONS;
  }
}
