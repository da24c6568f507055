package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qosbind.internal.runtime.testkit.Step;

/** The jar as users get it. */
class PackagedJarIT {
  private static final Path TARGET = Path.of(System.getProperty("build.directory"));
  private static final Path JAR = TARGET.resolve("qosbind-engine-plugin.jar");

  @Test
  void bindsTasksWithOnlyTheEngineAndH2BesideIt(@TempDir Path folder) throws Exception {
    Path catalog =
        Files.writeString(
            folder.resolve("catalog.csv"),
            "service,candidate,endpoint,cost,responseTime\nsms,a,fast,3,50\nsms,b,cheap,1,150\n");
    Step task =
        service("a")
            .implementation("camunda:class='" + JarProbe.Print.class.getName() + "'")
            .property("qos.service", "sms");
    Path model =
        Files.writeString(
            folder.resolve("p.bpmn"), process("p").cheapestWithin(75).then(task).xml());
    String classPath =
        String.join(
            File.pathSeparator,
            JAR.toString(),
            Files.readString(TARGET.resolve("engine-classpath.txt")).strip(),
            locationOf(org.h2.Driver.class),
            locationOf(JarProbe.class));
    Path out = folder.resolve("out");
    Path err = folder.resolve("err");

    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                JarProbe.class.getName(),
                catalog.toString(),
                model.toString())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(jvm.waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      jvm.destroyForcibly();
    }

    assertThat(classPath).doesNotContain("ojalgo", "caffeine", "commons-csv", "qosbind-core");
    assertThat(jvm.exitValue()).as(Files.readString(err)).isZero();
    assertThat(Files.readAllLines(out)).containsExactlyInAnyOrder("fast", "fast", "fast", "cheap");
  }

  private static String locationOf(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
  }

  @Test
  void holdsNoClassOutsideItsOwnPackages() throws IOException {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
          .isNotEmpty()
          .allMatch(name -> name.startsWith("org/qosbind/"));
    }
  }

  @Test
  void itsPomBringsNoDependencyIntoAnApplication() throws Exception {
    var pom =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(TARGET.resolve("dependency-reduced-pom.xml").toFile());
    String leaked = "/project/dependencies/dependency[not(scope='provided' or scope='test')]";

    var path = XPathFactory.newInstance().newXPath();
    assertThat(path.evaluate(leaked, pom)).isEmpty();
    assertThat(path.evaluate("//dependency[artifactId='jspecify']/scope", pom))
        .as("the scope that overrides the parent's")
        .isEqualTo("provided");
  }
}
