package jextant.agent.profile;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import jextant.agent.host.Streams;

/** The profile on disk. It is replaced in one step, so it is always whole. */
public final class ProfileFile {
  private final File file;
  private final boolean append;

  public ProfileFile(File file, boolean append) {
    this.file = file;
    this.append = append;
  }

  /** Writes a run in place of its last save. */
  @SuppressWarnings("try") // The lock is held, not used.
  public void save(Run run, Tally tally) throws IOException {
    byte[] tables = Tables.encode(run, tally);
    // Renaming onto a symbolic link would replace the link.
    File target = file.getCanonicalFile();
    if (target.exists() && !target.isFile()) {
      throw new IOException("it is not a regular file");
    }
    target.getParentFile().mkdirs();
    try (WriteLock lock = WriteLock.acquire(beside(target, ".lock"))) {
      Envelope envelope = new Envelope();
      if (target.length() > 0) {
        requireProfile(target);
        if (append) {
          envelope.keepOthers(Streams.read(target), run.id);
        }
      }
      envelope.addRun(run.id, tables);
      replace(target, envelope.toByteArray());
    }
  }

  public boolean exists() {
    return file.exists();
  }

  @Override
  public String toString() {
    return file.toString();
  }

  private static void requireProfile(File target) throws IOException {
    try (InputStream in = new FileInputStream(target)) {
      byte[] start = new byte[Envelope.MAGIC_SIZE];
      if (in.read(start) != start.length || !Envelope.isMagic(start)) {
        throw new IOException("the file that is there is not a profile");
      }
    }
  }

  private static void replace(File target, byte[] bytes) throws IOException {
    // The lock makes one name enough, so killed JVMs leave at most one such file.
    File partial = beside(target, ".part");
    try {
      Files.deleteIfExists(partial.toPath());
      try (FileOutputStream out = new FileOutputStream(partial)) {
        out.write(bytes);
        out.getFD().sync();
      }
      Files.move(partial.toPath(), target.toPath(), StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial.toPath());
    }
  }

  private static File beside(File target, String suffix) {
    return new File(target.getParentFile(), "." + target.getName() + suffix);
  }
}
