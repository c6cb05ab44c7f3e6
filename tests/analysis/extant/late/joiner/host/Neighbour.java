package host;

/** A class that joins the host's package later. */
public class Neighbour {
  public static void visit(Host host, Part part) throws ReflectiveOperationException {
    host.packageField = part;
    Host.neighbourly(part);
    new Atomic().swap(part);
    Injector.inject(part).size();
  }
}
