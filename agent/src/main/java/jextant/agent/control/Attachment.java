package jextant.agent.control;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import jextant.agent.Session;
import jextant.agent.host.Streams;

/**
 * One run of {@code jextant attach}, which talks to the agent through a private folder.
 *
 * <p>The command writes {@code request}, and keeps it locked. The agent answers in {@code started}
 * and, when the time is up, in {@code ended}. The system drops the lock when the command ends in
 * any way. So a lock that is free means that no one waits for the profile: the agent then removes
 * the probes at once, and the folder too.
 */
public final class Attachment {
  /** Opens a session with the given agent options. */
  public interface Opener {
    Session open(String options) throws IOException, ReflectiveOperationException;
  }

  private final File folder;
  private RandomAccessFile request;
  private Session session;

  private Attachment(File folder) {
    this.folder = folder;
  }

  /**
   * Returns once the probes are in place. Throws only what it cannot tell the command.
   *
   * @param besideStartup whether a {@code -javaagent} records, whose probes this will share
   */
  public static void begin(File folder, Opener opener, boolean besideStartup) throws IOException {
    Attachment attachment = new Attachment(folder);
    try {
      attachment.open(opener, besideStartup);
    } catch (Throwable failure) {
      attachment.release();
      if (attachment.isRequested()) {
        attachment.answer("started", JsonWriter.error(failure));
      } else if (attachment.session != null) {
        Cleanup.delete(folder);
      }
    }
  }

  private void open(Opener opener, boolean besideStartup)
      throws IOException, ReflectiveOperationException {
    File file = new File(folder, "request");
    String[] lines = new String(Streams.read(file), StandardCharsets.UTF_8).split("\n", 2);
    request = new RandomAccessFile(file, "r");
    long nanos = TimeUnit.MILLISECONDS.toNanos(Long.parseLong(lines[0]));
    boolean shared = besideStartup || Control.hasSessions();
    session = opener.open(lines[1]);
    Map<String, Object> started = new LinkedHashMap<>(session.status());
    started.put("shared", shared);
    try {
      Control.add(session, true);
    } catch (IOException noControl) {
      started.put("no_control", noControl.toString());
    }
    answer("started", started);
    Background.start("attach", () -> run(nanos));
  }

  private void run(long nanos) throws IOException {
    boolean abandoned = false;
    Map<String, Object> ended = Collections.emptyMap();
    try {
      try {
        abandoned = isAbandonedWithin(nanos);
        if (!abandoned) {
          // Closing saves too, but would tell only the program's stderr of a full disk.
          session.save();
        }
      } finally {
        release();
      }
    } catch (Throwable failure) {
      ended = JsonWriter.error(failure);
    }
    if (abandoned || !isRequested()) {
      Cleanup.delete(folder);
    } else {
      answer("ended", ended);
    }
  }

  private boolean isAbandonedWithin(long nanos) throws IOException {
    for (long start = System.nanoTime(); System.nanoTime() - start < nanos; Background.nap()) {
      if (request.getChannel().tryLock(0, Long.MAX_VALUE, true) != null) {
        return true;
      }
    }
    return false;
  }

  /** A command that gives up before the agent has answered deletes the folder itself. */
  private boolean isRequested() {
    return new File(folder, "request").exists();
  }

  private void release() {
    if (session != null) {
      Control.remove(session);
      session.close();
    }
    Cleanup.close(request);
  }

  private void answer(String name, Map<String, Object> fields) throws IOException {
    File partial = new File(folder, name + ".part");
    try (OutputStream out = new FileOutputStream(partial)) {
      out.write(JsonWriter.of(fields).getBytes(StandardCharsets.US_ASCII));
    }
    if (!partial.renameTo(new File(folder, name))) {
      throw new IOException("cannot rename " + partial);
    }
  }
}
