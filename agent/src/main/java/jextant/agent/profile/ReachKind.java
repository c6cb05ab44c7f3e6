package jextant.agent.profile;

/** How code is reached that no instruction names. Profiles store the ordinal. */
public enum ReachKind {
  CLASS,
  INSTANCE,
  CALL,
  HANDLE,
  SERVICE,
  PROXY,
  LAMBDA
}
