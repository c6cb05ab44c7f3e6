package jextant.agent.control;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import py4j.Protocol;
import py4j.Py4JException;
import py4j.ReturnObject;
import py4j.commands.CallCommand;

/** Py4J's call command without its reflection: the entry point has the controls and no more. */
final class ControlCall extends CallCommand {
  static final String REFUSAL =
      "only the entry point's status(), dump(), reset(), pause() and resume() can be called";

  /** Leaves the arguments as text: decoding one can load and initialize any class. */
  @Override
  protected List<Object> getArguments(BufferedReader reader) throws IOException {
    return new ArrayList<>(getStringArguments(reader));
  }

  @Override
  protected ReturnObject invokeMethod(String method, String target, List<Object> arguments) {
    Map<String, Object> answer = null;
    if (Protocol.ENTRY_POINT_OBJECT_ID.equals(target) && method != null && arguments.isEmpty()) {
      try {
        answer = Control.perform(method);
      } catch (IOException | RuntimeException | LinkageError | VirtualMachineError failure) {
        answer = JsonWriter.error(failure);
      }
    }
    return answer == null
        ? ReturnObject.getErrorReturnObject(new Py4JException(REFUSAL))
        : ReturnObject.getPrimitiveReturnObject(JsonWriter.of(answer));
  }
}
