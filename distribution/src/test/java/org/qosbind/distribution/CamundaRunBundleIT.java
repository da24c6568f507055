package org.qosbind.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CamundaRunBundleIT {
  private static final String BUNDLE = "distribution/target/qosbind-camunda-run.zip";

  @ParameterizedTest
  @ValueSource(strings = {Archive.CAMUNDA, "cockpit-plugin/target/qosbind-cockpit-plugin.jar"})
  void userlibHoldsThePackagedJar(String path) throws IOException {
    Path jar = Path.of("..", path);

    assertThat(jar)
        .hasBinaryContent(
            Archive.read(BUNDLE).files().get("configuration/userlib/" + jar.getFileName()));
  }

  @Test
  void theSnippetNamesAClassOfThePlugin() throws IOException {
    String snippet = Archive.read(BUNDLE).text("configuration/qosbind.yml");
    String plugin = snippet.replaceFirst("(?s).*plugin-class: (\\S+).*", "$1");

    assertThat(Archive.read(Archive.CAMUNDA).classFiles())
        .contains(plugin.replace('.', '/') + ".class");
  }
}
