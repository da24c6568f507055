package org.qosbind;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.model.Corpus;

class BpelCorpusTest {
  private static final Pattern INVOKE =
      Pattern.compile("<(?:\\w+:)?invoke\\s[^>]*?partnerLink=\"([^\"]+)\"");

  @Test
  void everyInvokeOfEveryRealProcessGetsAPolicy() throws IOException {
    List<Path> files = Corpus.files(".bpel");
    assumeFalse(files.isEmpty(), "There is no folder of real models");
    for (Path file : files) {
      String text = Files.readString(file, ISO_8859_1).replaceAll("(?s)<!--.*?-->", "");
      List<String> partners = INVOKE.matcher(text).results().map(found -> found.group(1)).toList();
      String catalog =
          partners.stream()
              .distinct()
              .map(service -> service + ",fast,x,3,50\n" + service + ",cheap,y,1,150\n")
              .collect(
                  Collectors.joining("", "service,candidate,endpoint,cost,responseTime\n", ""));

      List<Model> models = Models.create().file(file).catalog("c", catalog.getBytes(UTF_8)).read();

      assertThat(models).as("%s", file).hasSize(partners.isEmpty() ? 0 : 1);
      for (Model model : models) {
        assertThat(model.plan().shares()).as("%s", file).hasSameSizeAs(partners);
      }
    }
  }
}
