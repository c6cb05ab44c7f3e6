import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/**
 * Runs the test classes that the file of the first argument lists. The file of the second gets a
 * line for each test: its id, how it ended, and the message if it failed.
 */
public final class Suite implements TestExecutionListener {
  private final PrintWriter results;

  private Suite(PrintWriter results) {
    this.results = results;
  }

  public static void main(String[] arguments) throws Exception {
    var request = LauncherDiscoveryRequestBuilder.request();
    for (String name : Files.readAllLines(Path.of(arguments[0]))) {
      request.selectors(DiscoverySelectors.selectClass(name));
    }
    System.setOut(new PrintStream(OutputStream.nullOutputStream()));
    try (var results = new PrintWriter(arguments[1], "UTF-8")) {
      LauncherFactory.create().execute(request.build(), new Suite(results));
    }
    System.exit(0); // Some tests leave threads behind.
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    Throwable failure = result.getThrowable().orElse(null);
    if (failure != null) {
      String ending = result.getStatus() + " " + failure.getClass().getName();
      write(test, ending, String.valueOf(failure.getMessage()));
    } else if (test.isTest()) {
      write(test, "SUCCESSFUL", "");
    }
  }

  private synchronized void write(TestIdentifier test, String ending, String message) {
    String brief = message.substring(0, Math.min(message.length(), 300));
    results.println(String.join("\t", plain(test.getUniqueId()), ending, plain(brief)));
  }

  private static String plain(String text) {
    return text.replaceAll("[^ -~]", "?");
  }
}
