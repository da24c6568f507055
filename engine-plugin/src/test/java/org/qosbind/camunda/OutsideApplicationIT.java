package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;

/** A Spring Boot application that Maven builds outside this tree, with our one dependency. */
class OutsideApplicationIT {
  private static final Path TARGET = Path.of(System.getProperty("build.directory"));
  private static final String VERSION = System.getProperty("project.version");

  /** A local repository of its own, so that the machine's is only read. */
  private static final Path REPOSITORY = TARGET.resolve("outside-repository");

  private static final String QUICK_START = "-XX:TieredStopAtLevel=1";

  @TempDir Path folder;

  @Test
  void bindsItsTasksAndKeepsItsOwnCaffeine() throws Exception {
    install("qosbind-parent", "pom", TARGET.resolve("../../pom.xml"));
    install("qosbind-engine-plugin", "pom", TARGET.resolve("dependency-reduced-pom.xml"));
    install("qosbind-engine-plugin", "jar", TARGET.resolve("qosbind-engine-plugin.jar"));
    FileSystemUtils.copyRecursively(TARGET.resolveSibling("src/test/outside-application"), folder);
    Path pom = folder.resolve("pom.xml");
    String machine = Path.of(System.getProperty("local.repository")).toUri().toString();
    Files.writeString(pom, Files.readString(pom).replace("MACHINE_REPOSITORY", machine));
    Files.writeString(
        folder.resolve("src/main/resources/p.bpmn"),
        process("p").cheapestWithin(75).then(fastOrCheap("a")).xml());

    run(
        program("maven.home", OS.WINDOWS.isCurrentOs() ? "mvn.cmd" : "mvn"),
        "--batch-mode",
        "--no-transfer-progress",
        "-Dmaven.repo.local=" + REPOSITORY,
        "-Dqosbind.version=" + VERSION,
        "package");
    String output = run(program("java.home", "java"), QUICK_START, "-jar", "target/shop.jar");

    assertThat(output).contains("Calls: {cheap-url=2, fast-url=6}");
    try (JarFile jar = new JarFile(folder.resolve("target/shop.jar").toFile())) {
      assertThat(jar.stream().map(JarEntry::getName))
          .filteredOn(name -> name.matches(".*(qosbind|caffeine|ojalgo|actuator|meter-core).*"))
          .containsExactlyInAnyOrder(
              "BOOT-INF/lib/qosbind-engine-plugin-" + VERSION + ".jar",
              "BOOT-INF/lib/caffeine-2.9.3.jar");
    }
  }

  /** Puts a file where {@code mvn install} puts it. */
  private static void install(String artifact, String type, Path file) throws IOException {
    Path place =
        Files.createDirectories(REPOSITORY.resolve("org/qosbind/" + artifact + "/" + VERSION));
    Files.copy(
        file,
        place.resolve(artifact + "-" + VERSION + "." + type),
        StandardCopyOption.REPLACE_EXISTING);
  }

  private static String program(String homeProperty, String name) {
    return Path.of(System.getProperty(homeProperty), "bin", name).toString();
  }

  private String run(String... command) throws Exception {
    Path log = folder.resolve("log");
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().merge("MAVEN_OPTS", QUICK_START, (own, more) -> own + " " + more);
    Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(process.waitFor(15, TimeUnit.MINUTES)).as("%s has ended", command[0]).isTrue();
    } finally {
      process.destroyForcibly();
    }
    String output = Files.readString(log);
    assertThat(process.exitValue()).as("%s", output).isZero();
    return output;
  }
}
