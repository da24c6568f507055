package org.qosbind.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LicenceNoticeIT {
  private static final String NOTICE = "META-INF/THIRD-PARTY.txt";
  private static final Pattern ROW = Pattern.compile("(?m)^(.+?) +(Apache-2\\.0|MIT) +([a-z.]+)$");

  @ParameterizedTest
  @ValueSource(strings = {Archive.CAMUNDA, Archive.OPERATON, Archive.CLI})
  void listsExactlyTheLibrariesInTheJar(String path) throws IOException {
    Archive jar = Archive.read(path);
    List<String> listed = rows(jar).stream().map(r -> r.group(3).replace('.', '/') + "/").toList();
    List<String> foreign =
        jar.classFiles().stream()
            .map(name -> name.replaceFirst("^META-INF/versions/\\d+/", ""))
            .filter(name -> !name.startsWith("org/qosbind/") || name.contains("/shaded/"))
            .toList();

    assertThat(foreign.stream().filter(name -> listed.stream().noneMatch(name::startsWith)))
        .as("classes of libraries that are not listed")
        .isEmpty();
    assertThat(listed)
        .isNotEmpty()
        .allMatch(folder -> foreign.stream().anyMatch(name -> name.startsWith(folder)));
  }

  @ParameterizedTest
  @ValueSource(strings = {Archive.CAMUNDA, Archive.OPERATON, Archive.CLI})
  void keepsTheTextsThatTheLicencesRequire(String path) throws IOException {
    Archive jar = Archive.read(path);
    List<String> commons =
        rows(jar).stream().map(r -> r.group(1)).filter(n -> n.startsWith("Apache ")).toList();

    assertThat(jar.text("META-INF/LICENSE.txt")).contains("Apache License", "Version 2.0");
    assertThat(jar.text("META-INF/NOTICE.txt")).contains(commons);
    assertThat(jar.text(NOTICE)).contains("Optimatika", "Permission is hereby granted");
    assertThat(Pattern.compile("META-INF/[\\w-]+(\\.txt)?").matcher(jar.text(NOTICE)).results())
        .as("the files that the notice points to")
        .allSatisfy(file -> assertThat(jar.text(file.group())).isNotBlank());
  }

  private static List<MatchResult> rows(Archive jar) {
    return ROW.matcher(jar.text(NOTICE)).results().toList();
  }
}
