package jextant.agent.metadata;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A rewritten method or a clone, and what its parts were in the original code. */
public final class ListedMethod {
  public final Original original;

  /** A static clone of an instance method has {@code this} as its first parameter. */
  public final boolean hasThis;

  /** By their index now. The calls that the specializer added are not here. */
  public final Map<Integer, Call> calls = new HashMap<>();

  /** The indexes of the calls by which the method goes on in a clone of itself. */
  public final Set<Integer> handovers = new HashSet<>();

  /** By their place among the loops now. */
  public final Map<Integer, Loop> loops = new HashMap<>();

  public final List<Entry> entries = new ArrayList<>();
  public final List<Inlined> inlined = new ArrayList<>();
  public final List<GuardChain> tests = new ArrayList<>();

  /**
   * A call of the original code. Unless it was virtual, {@code owner} and all after it are null.
   */
  public static class Call {
    public final Original in;
    public final int index;
    public final int line;
    public final String owner;
    public final String callee;
    public final String descriptor;

    Call(Fields call, List<Original> originals) {
      in = originals.get(call.number("in"));
      index = call.number("index");
      line = call.numberOrNone("line");
      owner = call.textOrNull("owner");
      callee = owner == null ? null : call.text("callee");
      descriptor = owner == null ? null : call.text("descriptor");
    }
  }

  /** A virtual call that would have run as often as this instruction does. */
  public static final class Inlined extends Call {
    public final int instruction;
    public final String target;

    /** The share of each class, as far as it is known. */
    public final Map<String, Double> receivers = new LinkedHashMap<>();

    Inlined(Fields call, List<Original> originals) {
      super(call, originals);
      instruction = call.number("instruction");
      target = call.text("target");
      for (Fields receiver : call.objects("receivers")) {
        receivers.put(receiver.text("class"), Double.valueOf(receiver.text("share")));
      }
    }
  }

  /** An instruction that enters a clone of a method, or begins its inlined code. */
  public static final class Entry {
    public final int instruction;
    public final Original of;

    Entry(Fields entry, List<Original> originals) {
      instruction = entry.number("instruction");
      of = originals.get(entry.number("of"));
    }
  }

  public static final class Loop {
    public final int number;
    public final int firstCall;
    public final int lastCall;
    public final int line;

    Loop(Fields loop) {
      number = loop.number("number");
      firstCall = loop.number("first");
      lastCall = loop.number("last");
      line = loop.numberOrNone("line");
    }
  }

  ListedMethod(Fields method, List<Original> originals, Plan plan) {
    original = originals.get(method.number("of"));
    hasThis = method.isTrue("has_this");
    for (Fields call : method.objects("calls")) {
      calls.put(call.number("call"), new Call(call, originals));
    }
    for (String index : method.texts("handovers")) {
      handovers.add(Integer.valueOf(index));
    }
    for (Fields loop : method.objects("loops")) {
      loops.put(loop.number("loop"), new Loop(loop));
    }
    for (Fields entry : method.objects("entries")) {
      entries.add(new Entry(entry, originals));
    }
    for (Fields call : method.objects("inlined")) {
      inlined.add(new Inlined(call, originals));
    }
    for (Fields test : method.objects("tests")) {
      tests.add(new GuardChain(test, plan));
    }
  }
}
