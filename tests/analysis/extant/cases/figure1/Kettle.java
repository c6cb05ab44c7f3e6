package figure1;

/** One receiver comes from a factory, and the other is a parameter of a public method. */
public class Kettle {
  public static class Sensor {
    public int read() {
      return 20;
    }
  }

  public static class Probe extends Sensor {}

  public static int difference(Probe inWater) {
    Sensor inRoom = builtIn();
    int room = inRoom.read();
    return inWater.read() - room;
  }

  static Sensor builtIn() {
    return new Sensor();
  }

  public boolean boils(Probe probe) {
    return difference(probe) >= 80;
  }
}
