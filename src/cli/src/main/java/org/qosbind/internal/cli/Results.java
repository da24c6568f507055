package org.qosbind.internal.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.qosbind.internal.study.Isolation;
import org.qosbind.internal.study.Study;

/** The studies of one run. One that cannot be reported turns into an error, and the others stay. */
final class Results {
  private final List<Study> studies;

  Results(List<Study> studies) {
    this.studies = new ArrayList<>(studies);
  }

  /** Hands each study's part of a report to {@code sink}, whole or not at all. */
  <T> void render(Function<Study, T> renderer, Consumer<T> sink) {
    for (int i = 0; i < studies.size(); i++) {
      int index = i;
      Study study = studies.get(i);
      sink.accept(
          Isolation.attempt(
              () -> renderer.apply(study),
              cause -> {
                Study failed = Study.of(study.outcome().withheld("cannot be reported: " + cause));
                studies.set(index, failed);
                return renderer.apply(failed);
              }));
    }
  }

  /** The worst status decides. */
  int exitCode() {
    return studies.stream().mapToInt(s -> Main.exitCode(s.outcome().status())).max().orElse(0);
  }
}
