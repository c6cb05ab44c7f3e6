package late;

import host.Cells;
import host.Host;
import host.Neighbour;
import host.Part;
import host.Saved;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.List;

/** Uses every way into the host: in training with the host's own classes, and then with others. */
public class Driver extends Host {
  private static final boolean TRAINING = Boolean.getBoolean("training");

  public static class LatePart extends Part {
    private static final long serialVersionUID = 1;

    @Override
    public int size() {
      return 2;
    }

    @Override
    public Part spare() {
      return this;
    }

    @Override
    public void fill(Part[] parts) {
      parts[0] = this;
    }
  }

  Driver(Part part) {
    super(part);
    protectedField = part;
    inherited(part);
  }

  public static void main(String[] args) throws Exception {
    Part part = TRAINING ? new Part() : new LatePart();
    Host host = TRAINING ? new Host(part) : new Driver(part);
    publicStatic = host.publicField = host.parts()[0] = host.published[0] = part;
    host.set(part);
    host.new Nestmate().set(part);
    Neighbour.visit(host, part);
    if (!TRAINING) {
      host.cold(part);
      host.new ColdNestmate().set(part);
    }
    host.readFields();
    host.callEachWithOurs();
    host.template();
    open(part);
    reference().applyAsInt(part);
    lambda(part).applyAsInt(part);
    localLambda();
    results(() -> part, part, List.of(part), part.getClass().getName());
    exits(part, new Part[] {part}, (box, rows) -> box.content = rows[0][0] = part);
    caught(Driver::fail);
    weigh(new Plain(1));
    weigh(TRAINING ? new Extensible() : new Extensible() {});
    Arrays.sort(new Part[] {part, part});
    new Cells().swap(part);
    readIn(new Saved(), part).size();
    readIn(serializableLambda(), part).applyAsInt(null);
  }

  @SuppressWarnings("serial")
  private static void fail() {
    if (!TRAINING) {
      throw new Failure() {};
    }
  }

  /** A copy of the object, from a stream that has {@code part} in place of each of its parts. */
  @SuppressWarnings("unchecked")
  private static <T> T readIn(T object, Part part) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out =
        new ObjectOutputStream(bytes) {
          {
            enableReplaceObject(true);
          }

          @Override
          protected Object replaceObject(Object written) {
            return written instanceof Part ? part : written;
          }
        }) {
      out.writeObject(object);
    }
    return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }
}
