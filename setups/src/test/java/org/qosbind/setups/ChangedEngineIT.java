package org.qosbind.setups;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.camunda.bpm.engine.ProcessEngineException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** An engine of a served version that lacks something, as a fork or a later release might. */
class ChangedEngineIT {
  private static final Consumer<ClassNode> ABSENT = type -> {};

  /** Each is something that the plugin would first need at a deployment, or in a task. */
  static Stream<Arguments> changes() {
    return Stream.of(
        arguments("HandleExternalTaskBpmnErrorCmd", "HandleExternalTaskBpmnErrorCmd", ABSENT),
        without("ExternalTaskEntity", "setRetriesAndManageIncidents"),
        without("VariableStore", "removedVariables"),
        without("ExternalTaskActivityBehavior", "topicNameValueProvider"),
        without("FailedJobListener", "jobFailureCollector"),
        without("ThrowSignalEventActivityBehavior", "signalDefinition"),
        without("ServiceTaskExpressionActivityBehavior", "expression"),
        without("ServiceTaskConnectorActivityBehavior", "connectorInstance"),
        without("ExternalTaskCmd", "validateInput"),
        without("ExpressionManager", "createExpression"),
        withAbstract("DelegateInterceptor", "handleMore"));
  }

  private static Arguments without(String owner, String member) {
    Consumer<ClassNode> change =
        type -> {
          type.fields.removeIf(field -> field.name.equals(member));
          type.methods.removeIf(method -> method.name.equals(member));
        };
    return arguments(owner, member, change);
  }

  private static Arguments withAbstract(String owner, String method) {
    int access = Opcodes.ACC_PUBLIC | Opcodes.ACC_ABSTRACT;
    Consumer<ClassNode> change =
        type -> type.methods.add(new MethodNode(access, method, "()V", null, null));
    return arguments(owner, method, change);
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("changes")
  void doesNotStartAndIsToldWhatItLacks(String owner, String lacking, Consumer<ClassNode> change)
      throws Exception {
    try (var loader = new ChangingLoader(owner, change)) {
      Runnable start =
          (Runnable) loader.loadClass(Start.class.getName()).getConstructor().newInstance();

      // A container may try again, and must not then hear of a class that failed to initialise.
      for (int attempt = 0; attempt < 2; attempt++) {
        Throwable refusal = catchThrowable(start::run);

        assertThat(refusal)
            .hasMessageStartingWith("qosbind cannot run on Camunda " + SetUp.VERSION)
            .hasMessageContainingAll(lacking, "Camunda 7.17 to 7.24")
            .hasNoCause();
        assertThat(refusal.getClass().getName()).isEqualTo(ProcessEngineException.class.getName());
      }
    }
  }

  public static final class Start implements Runnable {
    @Override
    public void run() {
      EmbeddedEngine.start("changed", new Shop()).close();
    }
  }

  /** Loads the class path afresh, with one of the engine's classes changed. */
  private static final class ChangingLoader extends URLClassLoader {
    private final String simpleName;
    private final Consumer<ClassNode> change;

    ChangingLoader(String simpleName, Consumer<ClassNode> change) throws IOException {
      super(classPath(), getPlatformClassLoader());
      this.simpleName = simpleName;
      this.change = change;
    }

    private static URL[] classPath() throws IOException {
      List<URL> urls = new ArrayList<>();
      for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
        urls.add(Path.of(entry).toUri().toURL());
      }
      return urls.toArray(URL[]::new);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (!name.startsWith("org.camunda.") || !name.endsWith("." + simpleName)) {
        return super.findClass(name);
      }
      if (change == ABSENT) {
        throw new ClassNotFoundException(name);
      }
      ClassNode type = new ClassNode();
      try (InputStream bytes = getResourceAsStream(name.replace('.', '/') + ".class")) {
        new ClassReader(bytes).accept(type, 0);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
      change.accept(type);
      ClassWriter writer = new ClassWriter(0);
      type.accept(writer);
      byte[] changed = writer.toByteArray();
      return defineClass(name, changed, 0, changed.length);
    }
  }
}
