package org.qosbind.internal.model.annotation;

import java.nio.charset.StandardCharsets;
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

  /** Counts the names of inline candidates, since parsing a million of them takes seconds. */
  public static void screen(byte[] content) {
    String stem = Key.CANDIDATE.stem();
    if (content.length / stem.length() <= InputLimits.CANDIDATES
        || content.length > InputLimits.FILE_BYTES) {
      return;
    }
    String text = new String(content, StandardCharsets.ISO_8859_1);
    CandidateQuota quota = new CandidateQuota(service -> 0);
    for (int at = text.indexOf(stem); at >= 0; at = text.indexOf(stem, at + 1)) {
      if (text.startsWith("name=", at - "name='".length())) {
        quota.take(Key.CANDIDATE, "");
      }
    }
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
