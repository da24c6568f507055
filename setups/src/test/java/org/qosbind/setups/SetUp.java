package org.qosbind.setups;

import java.nio.file.Path;

/** What the build has put on the class path of this JVM. */
final class SetUp {
  /** Camunda's, unless the build names Operaton's. */
  static final String PACKAGE = System.getProperty("engine.package");

  static final String VERSION = System.getProperty("engine.version");
  static final Path PLUGIN = Path.of(System.getProperty("plugin.jar"));

  private SetUp() {}

  /** Takes a name below the package {@code engine}. */
  static Class<?> engineClass(String name) throws ClassNotFoundException {
    return Class.forName(PACKAGE + ".bpm.engine." + name);
  }
}
