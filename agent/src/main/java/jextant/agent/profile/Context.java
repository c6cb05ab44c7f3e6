package jextant.agent.profile;

import jextant.agent.types.TypeInfo;

/** The calling context of a receiver. The class of {@code this} and the caller may be null. */
public final class Context extends Value {
  final TypeInfo self;
  final Caller caller;
  final TypeInfo receiver;

  public Context(TypeInfo self, Caller caller, TypeInfo receiver) {
    super(self, caller, receiver);
    this.self = self;
    this.caller = caller;
    this.receiver = receiver;
  }
}
