package org.qosbind.setups;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The compiler sees one version of Camunda, so this checks the jar against the engine on the class
 * path, on every path through its code. It shares nothing with the plugin's own check at the start.
 */
class LinkageIT {
  private static final String PLUGIN = "org/qosbind/camunda/";
  private static final List<ClassNode> CLASSES = new ArrayList<>();

  /** A reference to a member. Its instruction depends on whether that is static. */
  private record Use(String owner, String signature, boolean isStatic) {}

  @BeforeAll
  static void readJar() throws IOException {
    try (ZipFile jar = new ZipFile(SetUp.PLUGIN.toFile())) {
      for (var entry : Collections.list(jar.entries())) {
        String name = entry.getName();
        // What is for Spring cannot be loaded without it.
        if (name.startsWith(PLUGIN) && name.endsWith(".class") && !name.contains("/spring/")) {
          ClassNode type = new ClassNode();
          new ClassReader(jar.getInputStream(entry)).accept(type, ClassReader.SKIP_DEBUG);
          CLASSES.add(type);
        }
      }
    }
  }

  @Test
  void thePackagedJarRunsOnTheEngineThatTheBuildNames() throws Exception {
    assertThat(location(load(PLUGIN + "QosBindPlugin"))).isEqualTo(SetUp.PLUGIN.toRealPath());
    assertThat(location(SetUp.engineClass("ProcessEngine")).toString())
        .endsWith("-engine-" + SetUp.VERSION + ".jar");
  }

  private static Path location(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toRealPath();
  }

  @Test
  void theEngineHasEveryMemberThatThePluginUses() {
    List<Use> uses =
        instructions()
            .flatMap(LinkageIT::uses)
            .filter(use -> isLinked(use.owner))
            .distinct()
            .toList();

    assertThat(uses).filteredOn(use -> !use.owner.startsWith(PLUGIN)).hasSizeGreaterThan(100);
    assertThat(uses)
        .filteredOn(use -> members(use.owner, load(use.owner)).noneMatch(use::equals))
        .isEmpty();
  }

  /** Camunda's expression manager, for one, was a class before it became an interface. */
  @Test
  void whatThePluginCallsAsAnInterfaceIsOneAndNothingElseIs() {
    Set<String> wrong = new HashSet<>();
    for (AbstractInsnNode instruction : instructions().toList()) {
      if (instruction instanceof MethodInsnNode call
          && isLinked(call.owner)
          && load(call.owner).isInterface() != call.itf) {
        wrong.add(call.owner);
      }
    }

    assertThat(wrong).isEmpty();
  }

  @Test
  void thePluginImplementsEveryAbstractMethod() {
    Stream<Method> methods =
        CLASSES.stream()
            .map(type -> load(type.name))
            .filter(type -> !Modifier.isAbstract(type.getModifiers()))
            .flatMap(type -> Stream.of(type.getMethods()));

    assertThat(methods)
        .isNotEmpty()
        .noneMatch(method -> Modifier.isAbstract(method.getModifiers()));
  }

  /** Our own classes count, since they inherit from the engine's. */
  private static boolean isLinked(String owner) {
    return owner.startsWith(PLUGIN) || !owner.matches("(\\[|java/|org/qosbind/).*");
  }

  private static Stream<AbstractInsnNode> instructions() {
    return CLASSES.stream()
        .flatMap(type -> type.methods.stream())
        .flatMap(method -> Stream.of(method.instructions.toArray()))
        .flatMap(
            instruction ->
                instruction instanceof InvokeDynamicInsnNode lambda
                    ? Stream.of(lambda.bsmArgs).flatMap(LinkageIT::methodReference)
                    : Stream.of(instruction));
  }

  private static Stream<AbstractInsnNode> methodReference(Object argument) {
    if (argument instanceof Handle target && target.getTag() >= Opcodes.H_INVOKEVIRTUAL) {
      int opcode =
          target.getTag() == Opcodes.H_INVOKESTATIC ? Opcodes.INVOKESTATIC : Opcodes.INVOKEVIRTUAL;
      return Stream.of(
          new MethodInsnNode(
              opcode, target.getOwner(), target.getName(), target.getDesc(), target.isInterface()));
    }
    return Stream.of();
  }

  private static Stream<Use> uses(AbstractInsnNode instruction) {
    boolean isStatic =
        Set.of(Opcodes.INVOKESTATIC, Opcodes.GETSTATIC, Opcodes.PUTSTATIC)
            .contains(instruction.getOpcode());
    if (instruction instanceof MethodInsnNode call) {
      return Stream.of(new Use(call.owner, call.name + call.desc, isStatic));
    }
    return instruction instanceof FieldInsnNode field
        ? Stream.of(new Use(field.owner, field.name + field.desc, isStatic))
        : Stream.of();
  }

  private static Stream<Use> members(String owner, Class<?> type) {
    ClassNode node = new ClassNode();
    try {
      new ClassReader(type.getName()).accept(node, ClassReader.SKIP_CODE);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
    // The plugin can use only the public and protected members of others.
    int needed = node.name.startsWith(PLUGIN) ? 0 : Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED;
    return Stream.of(
            node.fields.stream()
                .filter(field -> needed == 0 || (field.access & needed) != 0)
                .map(
                    field ->
                        new Use(owner, field.name + field.desc, Modifier.isStatic(field.access))),
            node.methods.stream()
                .filter(method -> needed == 0 || (method.access & needed) != 0)
                .map(
                    method ->
                        new Use(
                            owner, method.name + method.desc, Modifier.isStatic(method.access))),
            Stream.concat(Stream.ofNullable(node.superName), node.interfaces.stream())
                .flatMap(parent -> members(owner, load(parent)))
                .filter(inherited -> !inherited.signature.startsWith("<init>")))
        .flatMap(members -> members);
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(
          Type.getObjectType(name).getClassName(), false, LinkageIT.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }
}
