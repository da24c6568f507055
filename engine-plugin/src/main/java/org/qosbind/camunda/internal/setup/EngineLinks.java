package org.qosbind.camunda.internal.setup;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Set;

/**
 * Resolves at once what the plugin's classes refer to. The JVM does that at each reference's first
 * use, which may be in a task, after a provider was called.
 */
final class EngineLinks {
  // The tags of a class file's constants: JVMS 4.4.
  private static final int TEXT = 1;
  private static final int LONG = 5;
  private static final int DOUBLE = 6;
  private static final int CLASS = 7;
  private static final int FIELD = 9;
  private static final int METHOD = 10;
  private static final int INTERFACE_METHOD = 11;
  private static final int METHOD_HANDLE = 15;
  private static final Set<Integer> MEMBERS = Set.of(FIELD, METHOD, INTERFACE_METHOD);
  private static final Set<Integer> OF_TWO_BYTES = Set.of(CLASS, 8, 16, 19, 20);

  private static final String PLUGIN = "org.qosbind.camunda.";
  private static final ClassLoader LOADER = EngineLinks.class.getClassLoader();

  /** A constant: its text, or the indices of the constants that it is made of. */
  private record Constant(int tag, String text, int first, int second) {}

  private final Set<String> seen = new HashSet<>();

  /** Initialises the class and the plugin's classes that it uses, and throws at a broken link. */
  void follow(String name) throws ReflectiveOperationException {
    if (!seen.add(name)) {
      return;
    }
    Class<?> type = Class.forName(name, name.startsWith(PLUGIN), LOADER);
    if (!name.startsWith(PLUGIN)) {
      return;
    }
    for (Method method : type.getMethods()) {
      if (Modifier.isAbstract(method.getModifiers() & ~type.getModifiers())) {
        throw new AbstractMethodError(method.toString());
      }
    }
    Constant[] pool = constants(type);
    for (Constant use : pool) {
      if (use != null && use.tag == CLASS) {
        follow(pool[use.first].text.replace('/', '.'));
      } else if (use != null && MEMBERS.contains(use.tag)) {
        String owner = pool[pool[use.first].first].text.replace('/', '.');
        Constant member = pool[use.second];
        resolve(use.tag, owner, pool[member.first].text, pool[member.second].text);
      }
    }
  }

  private void resolve(int tag, String ownerName, String name, String descriptor)
      throws ReflectiveOperationException {
    if (ownerName.startsWith("java.") || !seen.add(ownerName + " " + name + descriptor)) {
      return;
    }
    Class<?> owner = Class.forName(ownerName, false, LOADER);
    if (tag != FIELD && owner.isInterface() != (tag == INTERFACE_METHOD)) {
      throw new IncompatibleClassChangeError(
          ownerName + (owner.isInterface() ? " is an interface" : " is no interface"));
    }
    MethodType type =
        MethodType.fromMethodDescriptorString(
            tag == FIELD ? "()" + descriptor : descriptor, LOADER);
    try {
      if (tag == FIELD) {
        MethodHandles.lookup().findGetter(owner, name, type.returnType());
      } else if (name.equals("<init>")) {
        MethodHandles.lookup().findConstructor(owner, type);
      } else {
        MethodHandles.lookup().findVirtual(owner, name, type);
      }
    } catch (IllegalAccessException e) {
      // It exists, but is static, or hidden from this class.
    }
  }

  /** Empty where class files cannot be read, as in a native image. */
  private static Constant[] constants(Class<?> type) {
    try (InputStream file =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      if (file == null) {
        return new Constant[0];
      }
      DataInputStream in = new DataInputStream(new ByteArrayInputStream(file.readAllBytes()));
      in.skipNBytes(8);
      Constant[] pool = new Constant[in.readUnsignedShort()];
      for (int i = 1; i < pool.length; i++) {
        int tag = in.readUnsignedByte();
        if (tag == TEXT) {
          pool[i] = new Constant(tag, in.readUTF(), 0, 0);
        } else if (tag == LONG || tag == DOUBLE) {
          in.skipNBytes(8);
          i++;
        } else if (tag == METHOD_HANDLE) {
          in.skipNBytes(3);
        } else {
          int first = in.readUnsignedShort();
          pool[i] =
              new Constant(tag, "", first, OF_TWO_BYTES.contains(tag) ? 0 : in.readUnsignedShort());
        }
      }
      return pool;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
