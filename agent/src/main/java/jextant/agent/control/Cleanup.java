package jextant.agent.control;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;

/** Closes and deletes resources. It ignores failures, since nothing more could be tried. */
final class Cleanup {
  private Cleanup() {}

  static void close(Closeable resource) {
    try {
      if (resource != null) {
        resource.close();
      }
    } catch (IOException failure) {
      // The system frees the descriptor all the same.
    }
  }

  /** Deletes a folder that holds only files. */
  static void delete(File folder) {
    File[] files = folder.listFiles();
    for (File file : files == null ? new File[0] : files) {
      file.delete();
    }
    folder.delete();
  }
}
