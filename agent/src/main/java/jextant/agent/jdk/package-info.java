/**
 * Declares stand-ins for the parts of the JDK that the probes use and that javac will not compile
 * against, and holds the one class that must be in a package with them. {@code RuntimeClasses} puts
 * the real names in their place. No class here is ever loaded under its own name.
 */
package jextant.agent.jdk;
