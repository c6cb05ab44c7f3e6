package jextant.agent.control;

import java.io.DataInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import jextant.agent.host.Host;

/**
 * The owner-only file that gives a client the port and the token.
 *
 * <p>It stays open, and the client finds it among the process's open files. So a file that another
 * process left or planted is never read, and one that a cleaner of {@code /tmp} deleted still
 * works.
 */
final class TokenFile {
  private final File folder;
  private final RandomAccessFile file;

  TokenFile() throws IOException {
    // No one can prepare a random name, and creating a folder follows no link.
    folder = new File("/tmp", "jextant-control-" + Host.processId() + "-" + random(8));
    Files.createDirectory(
        folder.toPath(),
        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    folder.deleteOnExit();
    File token = new File(folder, "token");
    token.deleteOnExit();
    // Not a channel, which would load the network library. See Server.
    file = new RandomAccessFile(token, "rw");
    Files.setPosixFilePermissions(token.toPath(), PosixFilePermissions.fromString("rw-------"));
  }

  /** Returns hexadecimal digits. {@code SecureRandom} would initialize the security providers. */
  static String random(int byteCount) throws IOException {
    byte[] bytes = new byte[1 + byteCount];
    try (DataInputStream in = new DataInputStream(new FileInputStream("/dev/urandom"))) {
      in.readFully(bytes);
    }
    bytes[0] = 1; // Keeps the leading zeros.
    return new BigInteger(bytes).toString(16).substring(1);
  }

  /** A client that finds the file empty asks for the port by adding a blank line. */
  boolean isAskedFor() throws IOException {
    return file.length() > 0;
  }

  void publish(Map<String, Object> fields) throws IOException {
    file.write(JsonWriter.of(fields).getBytes(StandardCharsets.US_ASCII));
  }

  void delete() {
    Cleanup.close(file);
    Cleanup.delete(folder);
  }
}
