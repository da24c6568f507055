package org.qosbind.internal.model;

import java.util.List;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.annotation.Key;
import org.qosbind.internal.model.annotation.Quantities;
import org.qosbind.internal.model.annotation.Symptoms;

/** Checks the annotations that say how calls are judged. Only an engine uses their values. */
final class OutcomeAnnotations {
  private static final List<Key> KEYS = List.of(Key.FAILS_ON, Key.REJECTS_ON, Key.TIMEOUT);

  private OutcomeAnnotations() {}

  static void check(Annotated element) {
    Symptoms failsOn = element.value(Key.FAILS_ON, Symptoms::checked).orElse(Symptoms.of(""));
    element.value(Key.REJECTS_ON, text -> Symptoms.checked(text).apartFrom(failsOn));
    element.value(Key.TIMEOUT, Quantities::timeout);
  }

  static void checkTask(Annotated task, boolean bound) {
    if (bound || !task.refused().isEmpty()) {
      check(task);
    } else {
      refuse(task, ChoiceRules.UNBOUND);
    }
  }

  static void refuse(Annotated element, String reason) {
    for (Key key : KEYS) {
      element.one(key).ifPresent(annotation -> annotation.location().error(reason));
    }
  }
}
