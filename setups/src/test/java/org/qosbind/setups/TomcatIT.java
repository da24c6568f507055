package org.qosbind.setups;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A shared engine in a Tomcat of its own, with Camunda's REST API and the WAR of a process
 * application. The build has unpacked Tomcat, and put the engine's jars in its {@code lib}.
 */
class TomcatIT extends RestScenario {
  private static final Path HOME = Path.of(System.getProperty("tomcat.home"));
  private static final Path FILES = Path.of("src/test/tomcat");
  private static final Pattern PORT = Pattern.compile("http-nio-127.0.0.1-auto-1-(\\d+)");
  private static final String REST_LIBRARIES =
      "(camunda-engine-rest|jersey|hk2|osgi|aopalliance|javassist|jakarta|jackson|commons).*";

  @TempDir static Path base;
  private Process tomcat;
  private RestEngine engine;

  @Override
  RestEngine engine() {
    return engine;
  }

  @BeforeAll
  void startTomcat() throws IOException {
    install(FILES.resolve("server.xml"), "conf");
    install(FILES.resolve("bpm-platform.xml"), "conf");
    install(SetUp.PLUGIN, "lib");
    installRestApi("webapps/engine-rest/WEB-INF");
    writeWar(base.resolve("webapps/shop.war"));
    tomcat =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Duser.language=en",
                "-Dcatalina.home=" + HOME,
                "-Dcatalina.base=" + base,
                "-cp",
                HOME.resolve("bin/bootstrap.jar")
                    + File.pathSeparator
                    + HOME.resolve("bin/tomcat-juli.jar"),
                "org.apache.catalina.startup.Bootstrap")
            .redirectErrorStream(true)
            .redirectOutput(base.resolve("log").toFile())
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(tomcat::destroyForcibly));

    await()
        .atMost(Duration.ofMinutes(5))
        .until(() -> !tomcat.isAlive() || log().contains("Server startup in"));
    assertThat(log()).contains("Server startup in").doesNotContain("SEVERE");
    Matcher port = PORT.matcher(log());
    assertThat(port.find()).as(log()).isTrue();
    engine = new RestEngine(Integer.parseInt(port.group(1)));
  }

  private static void install(Path file, String folder) throws IOException {
    Files.copy(file, Files.createDirectories(base.resolve(folder)).resolve(file.getFileName()));
  }

  /** Assembles it from the libraries that the build has put on this class path. */
  private static void installRestApi(String folder) throws IOException {
    install(FILES.resolve("web.xml"), folder);
    install(
        FILES.resolve("org.camunda.bpm.engine.rest.spi.ProcessEngineProvider"),
        folder + "/classes/META-INF/services");
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      if (Path.of(entry).getFileName().toString().matches(REST_LIBRARIES)) {
        install(Path.of(entry), folder + "/lib");
      }
    }
  }

  private static void writeWar(Path file) throws IOException {
    try (ZipOutputStream war = new ZipOutputStream(Files.newOutputStream(file))) {
      add(war, "META-INF/processes.xml", Files.readAllBytes(FILES.resolve("processes.xml")));
      for (var model : Models.SCENARIO.entrySet()) {
        add(war, model.getKey() + ".bpmn", model.getValue().getBytes(UTF_8));
      }
      // By name, since the second cannot be loaded without the engine.
      for (String type : List.of("Shop.class", "ShopApplication.class")) {
        try (InputStream bytes = TomcatIT.class.getResourceAsStream(type)) {
          add(war, "org/qosbind/setups/" + type, bytes.readAllBytes());
        }
      }
    }
  }

  private static void add(ZipOutputStream war, String name, byte[] content) throws IOException {
    war.putNextEntry(new ZipEntry("WEB-INF/classes/" + name));
    war.write(content);
  }

  private static String log() throws IOException {
    return Files.readString(base.resolve("log"), ISO_8859_1);
  }

  @AfterAll
  void stopsWithoutLeavingAThreadInAnApplication() throws Exception {
    if (tomcat == null) {
      return;
    }
    try {
      tomcat.destroy();
      assertThat(tomcat.waitFor(2, TimeUnit.MINUTES)).as("Tomcat has stopped").isTrue();
      assertThat(log()).doesNotContain("thread named [qosbind");
    } finally {
      tomcat.destroyForcibly().waitFor();
    }
  }

  /** Otherwise the scenario would say nothing about the application's context. */
  @Test
  void theBeanIsUnknownOutsideTheApplication() {
    engine.deploy(
        Models.process("outside", "", Models.task(Models.EXPRESSION, Models.FAST_OR_CHEAP, "")));

    assertThatThrownBy(() -> engine.start("outside", "EU"))
        .hasMessageContaining("Cannot resolve identifier 'shop'");
  }
}
