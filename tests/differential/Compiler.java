import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import javax.tools.ToolProvider;

/** Runs javac on each argument file that it reads, and stays warm. Each answer ends in a status. */
public class Compiler {
  public static void main(String[] args) throws IOException {
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in));
    for (String file; (file = requests.readLine()) != null; ) {
      int status =
          ToolProvider.getSystemJavaCompiler().run(null, System.out, System.out, "@" + file);
      System.out.println("status " + status);
    }
  }
}
