package org.qosbind.distribution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipFile;

/** The files in a jar or zip that the build has made. */
record Archive(Map<String, byte[]> files) {
  static final String CAMUNDA = "engine-plugin/target/qosbind-engine-plugin.jar";
  static final String OPERATON = "engine-plugin/target/qosbind-engine-plugin-operaton.jar";
  static final String CLI = "src/cli/target/qosbind-cli.jar";

  /** Takes a path from the project's root. */
  static Archive read(String path) throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    try (ZipFile zip = new ZipFile("../" + path)) {
      for (var entry : Collections.list(zip.entries())) {
        if (!entry.isDirectory()) {
          files.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
        }
      }
    }
    return new Archive(files);
  }

  String text(String name) {
    assertThat(files.containsKey(name)).as("there is a file %s", name).isTrue();
    return new String(files.get(name), UTF_8);
  }

  List<String> classFiles() {
    return files.keySet().stream().filter(name -> name.endsWith(".class")).toList();
  }
}
