package org.qosbind.internal.model.annotation;

import java.util.function.ToIntFunction;
import org.qosbind.internal.model.text.InputLimits;
import org.qosbind.internal.model.text.Mistake;
import org.qosbind.internal.model.xml.XmlElement;

/**
 * Counts the candidates of a file's tasks before any is read, and throws a {@link Mistake} at the
 * limit. For one use, by one thread.
 */
public final class CandidateQuota {
  private final ToIntFunction<String> serviceSize;
  private long taken;

  public CandidateQuota(ToIntFunction<String> serviceSize) {
    this.serviceSize = serviceSize;
  }

  /** Counts those of a BPMN element. */
  public void take(XmlElement element, Overlay overlay) {
    for (Property property : Annotated.unchecked(element, overlay)) {
      Key.of(property.identity()).ifPresent(key -> take(key, property.value()));
    }
  }

  public void take(Annotated element) {
    element.annotations().forEach(annotation -> take(annotation.key(), annotation.value()));
  }

  private void take(Key key, String value) {
    if (key == Key.CANDIDATE) {
      taken++;
    } else if (key == Key.SERVICE) {
      taken += serviceSize.applyAsInt(value);
    }
    if (taken > InputLimits.CANDIDATES) {
      throw new Mistake(
          "the tasks of this file have more candidates than the limit of "
              + InputLimits.CANDIDATES
              + ". A service counts once for each task that names it.");
    }
  }
}
