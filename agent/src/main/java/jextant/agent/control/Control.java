package jextant.agent.control;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jextant.agent.Session;

/** The sessions that {@code jextant live} acts on. The server runs while there is one. */
public final class Control {
  /** For each session, whether it came by an attach. */
  private static final Map<Session, Boolean> SESSIONS = new LinkedHashMap<>();

  private static Server server;

  private Control() {}

  public static synchronized void add(Session session, boolean attached) throws IOException {
    if (server == null) {
      server = Server.start();
    }
    SESSIONS.put(session, attached);
  }

  static synchronized boolean hasSessions() {
    return !SESSIONS.isEmpty();
  }

  static synchronized void remove(Session session) {
    if (SESSIONS.remove(session) != null && SESSIONS.isEmpty()) {
      server.close();
      server = null;
    }
  }

  /** Returns the status of each session after the action, or null if there is no such action. */
  static synchronized Map<String, Object> perform(String action) throws IOException {
    List<Object> statuses = new ArrayList<>();
    for (Map.Entry<Session, Boolean> entry : SESSIONS.entrySet()) {
      if (!perform(action, entry.getKey())) {
        return null;
      }
      Map<String, Object> status = new LinkedHashMap<>(entry.getKey().status());
      status.put("attached", entry.getValue());
      statuses.add(status);
    }
    return Collections.singletonMap("sessions", statuses);
  }

  private static boolean perform(String action, Session session) throws IOException {
    switch (action) {
      case "status":
        return true;
      case "dump":
        session.save();
        return true;
      case "reset":
        session.reset();
        return true;
      case "pause":
        session.pause();
        return true;
      case "resume":
        session.resume();
        return true;
      default:
        return false;
    }
  }
}
