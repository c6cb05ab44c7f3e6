/**
 * Models loaded classes and their loaders without keeping them alive: their stable names, their
 * methods, and the method that a call selects.
 */
package jextant.agent.types;
