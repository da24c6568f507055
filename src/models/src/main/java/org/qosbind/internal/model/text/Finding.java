package org.qosbind.internal.model.text;

import java.util.Collection;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An error or a warning about a file that users wrote.
 *
 * @param element such as {@code task 'notify'} or {@code line 3}; "" for the whole file
 * @param property the annotation or column at fault; "" for the whole element
 */
public record Finding(String file, String element, String property, String message) {

  /** Adds this warning, unless there are {@linkplain InputLimits#WARNINGS enough}. */
  public void addTo(Collection<Finding> warnings) {
    Finding more = new Finding(file, "", "", "there are more warnings, which are not listed.");
    if (warnings.size() < InputLimits.WARNINGS) {
      warnings.add(this);
    } else if (!warnings.contains(more)) {
      warnings.add(more);
    }
  }

  /** One line of bounded length, whatever users wrote, so that it is safe to log. */
  @Override
  public String toString() {
    String location =
        Stream.of(file, element, property)
            .filter(part -> !part.isEmpty())
            .map(part -> Text.line(part, 300))
            .collect(Collectors.joining(", "));
    return (location.isEmpty() ? "" : location + ": ") + Text.line(message, 2000);
  }
}
