package compositor;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;

/** The example's compositor as a service: it answers each line, a scene, with a checksum. */
public final class Service {
  private static final int PIXELS = 2000;
  private static final int FRAMES = 50;

  private Service() {}

  public static void main(String[] args) throws IOException {
    Plugins plugins = new Plugins(Path.of(args[0]));
    byte[] texture = new byte[2 * PIXELS];
    new Random(1).nextBytes(texture);
    BufferedReader scenes = new BufferedReader(new InputStreamReader(System.in));
    for (String scene = scenes.readLine(); scene != null; scene = scenes.readLine()) {
      byte[] picture = new byte[PIXELS];
      for (int frame = 0; frame < FRAMES; frame++) {
        for (String mode : scene.split(",")) {
          new Layer(plugins.find(mode), texture, 1).paint(picture, frame);
        }
      }
      System.out.println("checksum " + Arrays.hashCode(picture));
    }
  }
}
